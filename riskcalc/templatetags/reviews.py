from django import template

from accounts.models import User
from riskcalc.models import Review

register = template.Library()


@register.filter
def unread_reviews(user: User) -> int:
    return Review.objects.new_to(user).count()
