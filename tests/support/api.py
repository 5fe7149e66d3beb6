from django.test import Client

from accounts.keys import new_key


class Caller(Client):
    """Has a key and no cookie, and sends JSON."""

    def __init__(self, user, checks_csrf=True):
        super().__init__(
            enforce_csrf_checks=checks_csrf,
            headers={"Authorization": f"Bearer {new_key(user, 'test')}"},
        )

    def call(self, method, path, body=None):
        data = {} if body is None else {"data": body, "content_type": "application/json"}
        return getattr(self, method)(f"/api/v1/{path}", **data)
