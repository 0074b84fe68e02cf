"""What the ORM lacks: COPY, advisory locks, keepalives, `= ANY`, and telling a full disk from other trouble."""

import io
import json
import shutil
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import islice
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection, models, transaction
from psycopg2.errors import DiskFull

_LINES_AT_ONCE = 20_000
_LOG_FILE_BYTES = 16 << 20  # Postgres writes its log in files of this size
_JSON = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False)
_ESCAPES = {"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", "\x00": ""}
_SET_KEEPALIVE = """
SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES
  ('tcp_keepalives_idle', '30'), ('tcp_keepalives_interval', '10'), ('tcp_keepalives_count', '3'),
  ('tcp_user_timeout', '60000')
) AS ours (name, wanted) USING (name) WHERE source = 'default'
"""


class Lock(IntEnum):
    """The first of an advisory lock's two numbers."""

    JOB = 1  # held by the worker that has the job
    LEXICON = 2  # a termbase's entries, and the decisions of its projects
    PROJECT = 3  # a project's corpora and runs; every job's commit holds it
    FILES = 4  # a backup or a restore, against the removal of files
    ACCOUNTS = 5
    MIGRATIONS = 6
    TERMBASE = 7  # the same as PROJECT, for a termbase's jobs. It is taken after PROJECT and before LEXICON


def lock(kind: Lock, number: int = 0, shared: bool = False) -> None:
    """Waits for the lock, and holds it until the transaction ends."""
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [int(kind), number % 2**31])


def try_shared_lock(kind: Lock) -> bool:
    """Takes the lock until the transaction ends, unless that would mean waiting."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock_shared(%s, 0)", [int(kind)])
        return bool(cursor.fetchone()[0])


def ask_for_keepalives(connection: Any, **_: object) -> None:
    """Has Postgres drop a new connection, and so free its locks, a minute after our machine vanishes.

    The system's default is two hours. Values that the database's administrator chose are left alone.
    These are not sent as options when connecting, because poolers refuse those.
    """
    with connection.cursor() as cursor:
        cursor.execute(_SET_KEEPALIVE)


def name_connection(name: str) -> None:
    """Sets the name that other connections see for this one, in `pg_stat_activity`."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT set_config('application_name', %s, false)", [name])


def is_disk_full(error: Exception) -> bool:
    """Whether a full disk is the cause of this error of the database."""
    if isinstance(error.__cause__, DiskFull):
        return True
    # With no room for its log, Postgres stops without a word to us. Only the embedded one's disk can be looked at.
    folder = settings.EMBEDDED_DATABASE_FOLDER
    return folder is not None and folder.exists() and shutil.disk_usage(folder).free < _LOG_FILE_BYTES


def has_room() -> bool:
    """Whether Postgres can still write a megabyte to its disk. Raises the database's other errors."""
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            # These rows overflow into a temporary file, which leaves no trace in any table or in the log.
            cursor.execute("SET LOCAL work_mem = '64kB'; SELECT count(*) FROM generate_series(1, 75000)")
            transaction.set_rollback(True)
    except OperationalError as error:
        if is_disk_full(error):
            return False
        raise
    return True


def copy_text(row: Sequence[Any]) -> str:
    """A row as a line for `copy_rows`. A tuple is an array; a list or a dict is JSON."""
    return "\t".join(map(_copy_text, row)) + "\n"


def copy_rows(model: type[models.Model], columns: str, lines: Iterable[str]) -> None:
    """Inserts lines from `copy_text`, many times quicker than `bulk_create`. `columns` are parted by spaces."""
    names = ", ".join(map(connection.ops.quote_name, columns.split()))
    lines = iter(lines)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        while batch := "".join(islice(lines, _LINES_AT_ONCE)):
            statement = f"COPY {model._meta.db_table} ({names}) FROM STDIN"
            cursor.copy_expert(statement, io.StringIO(batch, newline=""), 1 << 20)


def _copy_text(value: Any) -> str:
    if isinstance(value, tuple):
        if not value or not isinstance(value[0], str):
            return "{" + ",".join(map(str, value)) + "}"
        escaped = [item.replace("\\", "\\\\").replace('"', '\\"') for item in value]
        value = '{"' + '","'.join(escaped) + '"}'
    elif isinstance(value, list | dict):
        value = _JSON.encode(value)
    elif not isinstance(value, str):
        return "\\N" if value is None else str(value)
    return _escaped(value) if "\\" in value or not value.isprintable() else value


def _escaped(text: str) -> str:
    for character, escape in _ESCAPES.items():  # many times quicker than `translate`
        text = text.replace(character, escape)
    return text


@models.TextField.register_lookup
class AnyOf(models.Lookup):
    """`key__any=OuterRef("spellings")`"""

    lookup_name = "any"

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        left, left_values = self.process_lhs(compiler, connection)
        right, right_values = compiler.compile(self.rhs)
        return f"{left} = ANY({right})", (*left_values, *right_values)


def analyse(*tables: type[models.Model]) -> None:
    """Updates the tables' statistics. Until then, Postgres plans queries as if freshly loaded tables were empty."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {', '.join(table._meta.db_table for table in tables)}")
