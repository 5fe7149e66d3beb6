from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        # Importing the app binds every @shared_task to this site's broker.
        import config.celery  # noqa: F401
