"""Restore a backup in one transaction, so that a failure leaves the site as it was."""

import os
import shutil
import time
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from pydantic import ValidationError

from accounts.encryption import reencrypt
from accounts.models import User
from airtraffic.models import DataSet
from config.backups.manifest import (
    CHUNK_BYTES,
    KEY_NAME,
    NAME,
    Manifest,
    columns_of,
    copy_statement,
    site_tables,
)
from core.errors import InputError
from core.jobs import control
from core.models import Job
from geodata.airspace.models import AirspaceData
from geodata.models import GroundData

PATIENCE_S = 60
_TRIGGER_FUNCTIONS = """
    SELECT DISTINCT tgfoid::regproc::text FROM pg_trigger
    WHERE NOT tgisinternal AND tgrelid::regclass::text = ANY(%s)
"""


def has_data() -> bool:
    """Beyond the demonstration data that a new site makes for itself."""
    traffic = DataSet.objects.filter(is_simulated=False)
    return any(
        rows.exists() for rows in (User.objects, GroundData.objects, AirspaceData.objects, traffic)
    )


def restore_backup(path: Path) -> Manifest:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest, key = _manifest(archive), archive.read(KEY_NAME)
            for name in map(str, manifest.ground_files):
                _extract(archive, f"ground/{name}", settings.HOME.ground / name)
            with transaction.atomic():
                _drop_everything()
                _migrate(manifest.migrations)
                _load(archive, manifest)
                _migrate(None)
                _settle_secrets(key.decode(errors="replace"))
                _settle_jobs()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or 'it is damaged'}.") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, NotImplementedError):
        raise InputError(
            f"{path} is damaged, or is no backup of UAS Risk. Nothing was changed."
        ) from None
    except DatabaseError as error:
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"{path} could not be restored, and nothing was changed: {cause}"
        ) from None
    settings.HOME.replace_secret_key(key)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    return manifest


def _manifest(archive: zipfile.ZipFile) -> Manifest:
    too_new = InputError("The backup is from a later version of UAS Risk. Upgrade first.")
    try:
        manifest = Manifest.model_validate_json(archive.read(NAME))
    except ValidationError as error:
        raise too_new if error.errors()[0]["loc"] == ("format",) else zipfile.BadZipFile from None
    if not set(manifest.migrations) <= MigrationLoader(None).graph.nodes.keys():
        raise too_new
    return manifest


def _extract(archive: zipfile.ZipFile, name: str, path: Path) -> None:
    """A file's name is its own for ever, so this cannot harm the site that is still there."""
    draft = path.with_suffix(".part")
    with archive.open(name) as source, draft.open("wb") as file:
        shutil.copyfileobj(source, file, CHUNK_BYTES)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def _lock(names: str) -> None:
    """Lock every table at once, or retry: waiting while holding some could deadlock with a job."""
    deadline = time.monotonic() + PATIENCE_S
    while time.monotonic() < deadline:
        with suppress(OperationalError), transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {names} NOWAIT")
            return
        time.sleep(0.1)
    raise InputError("The site is too busy to be restored. Stop it first. Nothing was changed.")


def _drop_everything() -> None:
    tables = [*site_tables(), "django_migrations"]
    names = ", ".join(map(connection.ops.quote_name, tables))
    _lock(names)
    with connection.cursor() as cursor:
        cursor.execute(_TRIGGER_FUNCTIONS, [tables])
        functions = [name for (name,) in cursor.fetchall()]
        cursor.execute(f"DROP TABLE {names} CASCADE")
        for name in functions:
            cursor.execute(f"DROP FUNCTION {name}")


def _migrate(applied: list[tuple[str, str]] | None) -> None:
    """Up to those migrations, or else to the latest."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    if applied is None:
        executor.migrate(graph.leaf_nodes())
    else:
        parents = {parent.key for node in applied for parent in graph.node_map[node].parents}
        executor.migrate([node for node in applied if node not in parents])


def _load(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    built = set(connection.introspection.table_names())
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for table, columns in manifest.tables.items():
            if table not in built or set(columns) != set(columns_of(table)):
                raise zipfile.BadZipFile
            with (
                archive.open(f"tables/{table}") as member,
                cursor.copy(copy_statement(table, columns, "FROM STDIN")) as rows,
            ):
                while data := member.read(CHUNK_BYTES):
                    rows.write(data)
            for sequence in connection.introspection.get_sequences(cursor, table):
                column, source = map(connection.ops.quote_name, (sequence["column"], table))
                cursor.execute(
                    f"SELECT setval(%s, max({column})) FROM {source}", [sequence["name"]]
                )
        # Check them now, or the next migration could not alter these tables.
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def _settle_secrets(backups_key: str) -> None:
    """Put them under the key that the site will have: the backup's, unless a setting gives one.

    Those of a backup from before they were encrypted have just been migrated under the present key.
    """
    reencrypt([backups_key, settings.SECRET_KEY], settings.GIVEN_SECRET_KEY or backups_key.strip())


def _settle_jobs() -> None:
    """Their uploads and scratch files are not in a backup. The site's own jobs start afresh."""
    unfinished = Job.objects.exclude(state=Job.State.DONE)
    own = list(unfinished.filter(owner=None, state=Job.State.RUNNING))
    unfinished.update(
        state=Job.State.FAILED,
        is_asking=False,
        message="The site was restored from a backup before this finished. Start it anew.",
    )
    for job in own:
        control.start(job, wakes_workers=False)
