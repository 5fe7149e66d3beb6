from django.test import Client

PASSWORD = "a long test phrase"


def logged_in(user):
    client = Client()
    client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
    return client
