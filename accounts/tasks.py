import logging

from celery import shared_task
from django.core.mail import send_mail
from django.template.loader import render_to_string

from accounts.guests import forget_abandoned_guests
from accounts.links import password_reset_path
from accounts.models import User

logger = logging.getLogger(__name__)


@shared_task
def expire_guests() -> None:
    if count := forget_abandoned_guests():
        logger.info("The work of %s abandoned guests is erased.", count)


@shared_task(autoretry_for=(OSError,), retry_backoff=15, max_retries=5)
def mail_password_reset(email: str, site_url: str) -> None:
    """Queued for any address, so that the time a request takes does not tell who has an account."""
    user = User.objects.filter(email=email).first()
    if user is not None:
        link = site_url + password_reset_path(user)
        body = render_to_string("accounts/reset_mail.txt", {"link": link})
        send_mail("Choose a new password for UAS Risk", body, None, [email])
