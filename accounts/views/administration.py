"""What an administrator can do: see who has an account, and reset a password."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from accounts.access import for_administrators
from accounts.links import password_reset_path
from accounts.models import User
from core.search import matching, search_text
from core.views import absolute_url

PAGE_SIZE = 50


@require_safe
@for_administrators
def users(request: HttpRequest, user: User) -> HttpResponse:
    query = search_text(request)
    found = User.objects.registered().filter(matching(query, "email", "name", "organisation"))
    page = Paginator(found.order_by("email"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "accounts/users.html", {"page": page, "query": query})


@require_POST
@for_administrators
def reset_link(request: HttpRequest, user: User, user_id: int) -> HttpResponse:
    account = get_object_or_404(User.objects.registered(), pk=user_id)
    link = absolute_url(request, password_reset_path(account))
    return render(request, "accounts/reset_link.html", {"account": account, "link": link})
