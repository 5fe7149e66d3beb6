from celery import shared_task
from django.core.mail import send_mail
from django.template.loader import render_to_string

from accounts.links import password_reset_path
from accounts.models import User


@shared_task(autoretry_for=(OSError,), retry_backoff=15, max_retries=5)
def mail_password_reset(email: str, site_url: str) -> None:
    """Queued for any address, so that the time a request takes does not tell who has an account."""
    user = User.objects.filter(email=email).first()
    if user is not None:
        link = site_url + password_reset_path(user)
        body = render_to_string("accounts/reset_mail.txt", {"link": link})
        send_mail("Choose a new password for UAS Risk", body, None, [email])
