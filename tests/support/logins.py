"""Logging in as a person would, with an authenticator app written from RFC 6238."""

import hmac
import re
from base64 import b32decode

from django.test import Client
from django.utils import timezone

from tests.support.forms import soup
from tests.support.people import PASSWORD

APP_SECRET = "A" * 32  # that of the reviewer in the releases' backups


def app_code(secret, time_s=None):
    time_s = timezone.now().timestamp() if time_s is None else time_s
    key = b32decode(secret.replace(" ", ""))
    mac = hmac.digest(key, int(time_s // 30).to_bytes(8), "sha1")
    start = mac[-1] % 16
    return f"{int.from_bytes(mac[start : start + 4]) % 2**31 % 10**6:06}"


def log_in(client, password=PASSWORD, email="owner@example.org", **extra):
    return client.post("/account/login/", {"username": email, "password": password}, **extra)


def is_logged_in(client):
    return client.get("/account/").status_code == 200


def use_reset_link(link, password):
    client = Client()
    form_url = client.get(link).get("Location", link)
    return client.post(form_url, {"new_password1": password, "new_password2": password})


def link_in(mail):
    return re.search(r"http://\S+", mail.body)[0]


def shown_to_copy(response):
    return soup(response).select_one("input[readonly]")["value"]


def offered_secret(response):
    return soup(response).find(id="app-key").text


def recovery_codes(response):
    return [item.text for item in soup(response).select("[aria-label='Recovery codes'] li")]


def set_up_factor(client):
    """Returns the app's secret and the recovery codes."""
    url = "/account/second-factor/"
    secret = offered_secret(client.get(url))
    done = client.post(url, {"code": app_code(secret), "password": PASSWORD})
    return secret, recovery_codes(done)
