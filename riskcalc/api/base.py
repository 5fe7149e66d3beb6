"""What the API's operations share: keys, paging, errors and request bodies."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, Schema
from ninja.security import HttpBearer
from pydantic import BaseModel, ValidationError

from accounts.keys import user_of
from accounts.models import User
from core.errors import FieldError, InputError
from core.files.json_text import parse_json
from core.web import costs
from core.web.throttle import RateLimit

ItemT = TypeVar("ItemT")
ModelT = TypeVar("ModelT", bound=BaseModel)
CALLS = RateLimit("API calls", 600, timedelta(minutes=1))


class Key(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := user_of(token):
            request.user = user  # so that the pages' own checks of access apply
            CALLS.count(user.pk)
            costs.admit(request)
        return user


class Problem(Schema):
    path: str
    message: str


class Refusal(Schema):
    error: str
    problems: list[Problem] = []


REFUSALS: dict[Any, Any] = {frozenset({400, 401, 404, 409, 413, 422, 429, 503}): Refusal}


class Paging(Schema):
    limit: int = Field(50, ge=1, le=200)
    offset: int = Field(0, ge=0, le=10**9)

    def of(
        self, rows: QuerySet[Any], describe: Callable[[Any], Any] = lambda row: row
    ) -> dict[str, Any]:
        items = [describe(row) for row in rows[self.offset : self.offset + self.limit]]
        return {"items": items, "count": rows.count()}


class Page(Schema, Generic[ItemT]):
    items: list[ItemT]
    count: int


def caller(request: HttpRequest) -> User:
    assert isinstance(request.user, User)
    return request.user


def json_body(request: HttpRequest) -> dict[str, Any]:
    """Read by the project's own parsers, which name every fault as the form does."""
    try:
        body = parse_json(request.body.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise InputError("The body must be UTF-8.") from None
    if not isinstance(body, dict):
        raise InputError("The body must be a JSON object.")
    return body


def takes(
    schema: dict[str, Any], example: Any = None, media_type: str = "application/json"
) -> dict[str, Any]:
    content = {"schema": schema} | ({} if example is None else {"example": example})
    return {"requestBody": {"required": True, "content": {media_type: content}}}


def read_body(request: HttpRequest, schema: type[ModelT]) -> ModelT:
    try:
        return schema.model_validate(json_body(request))
    except ValidationError as error:
        first = error.errors(include_input=False)[0]
        raise FieldError(str(first["loc"][0])[:80], f"{first['msg']}.") from None
