"""Guards for views that need an account."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, TypeAlias

from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from accounts.models import User

UserView: TypeAlias = Callable[Concatenate[HttpRequest, User, ...], HttpResponse]


def for_users(view: UserView) -> Callable[..., HttpResponse]:
    """Send others to log in. The view gets the user as its second argument."""

    @never_cache
    @wraps(view)
    def guarded(request: HttpRequest, /, **kwargs: Any) -> HttpResponse:
        if not isinstance(request.user, User):
            return redirect_to_login(request.get_full_path())
        return view(request, request.user, **kwargs)

    return guarded


def for_administrators(view: UserView) -> Callable[..., HttpResponse]:
    @for_users
    @wraps(view)
    def guarded(request: HttpRequest, user: User, /, **kwargs: Any) -> HttpResponse:
        if not user.is_administrator:
            raise Http404
        return view(request, user, **kwargs)

    return guarded
