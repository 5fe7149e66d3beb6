from datetime import datetime
from typing import Literal
from uuid import UUID

from django.db import connection
from pydantic import BaseModel

NAME, KEY_NAME = "manifest.json", "secret_key"
CHUNK_BYTES = 2**20


class Manifest(BaseModel):
    format: Literal[1] = 1
    version: str  # of UAS Risk
    made: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, list[str]]  # with their columns
    ground_files: list[UUID]


def site_tables() -> list[str]:
    """The database may hold other programs' too."""
    return sorted(connection.introspection.django_table_names(only_existing=True))


def copy_statement(table: str, columns: list[str], direction: str) -> str:
    quote = connection.ops.quote_name
    return f"COPY {quote(table)} ({', '.join(map(quote, columns))}) {direction}"


def columns_of(table: str) -> list[str]:
    with connection.cursor() as cursor:
        return [each.name for each in connection.introspection.get_table_description(cursor, table)]
