"""A backup is a zip: every table as Postgres's COPY text, the migrations that shaped them, and the files."""

import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from django.apps import apps
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from bilexweb.common.postgres import Lock, lock
from bilexweb.jobs.removal import release
from bilexweb.projects.files import irreplaceable_files, needed_files
from bilexweb.projects.models import OwnerKey, Project, all_owners
from bilexweb.projects.storage import OwnerStore
from extraction.messages import InputError, about_file

FORMAT = 1
# No step starts with a dot, so none leads out. A path that names no kind of owner is a project's.
_STORED_FILE = re.compile(r"files/(?:(termbase)s/)?(\d+)/(\w+(?:/\w[\w.-]*)+)")


def _tables() -> list[str]:
    return sorted({model._meta.db_table for model in apps.get_models(include_auto_created=True)})


def write_backup(file: IO[bytes], allow_missing: bool = False) -> list[str]:
    """Writes one consistent state of the database, with every needed file that cannot be computed again.

    Raises InputError if the storage lacks any of them. With `allow_missing`, returns their names instead.
    """
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, 0)", [int(Lock.FILES)])  # before the snapshot is taken
        try:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                _write_tables(archive, cursor)
                missing = _write_files(archive)
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s, 0)", [int(Lock.FILES)])
    if missing and not allow_missing:
        raise InputError(
            "The storage lacks {count} of the files that the database names, such as {name}, so nothing was written. "
            "Check BILEX_STORAGE. If they are lost, add --allow-missing.",
            count=len(missing),
            name=missing[0],
        )
    return missing


def holds_anything(backup: Path | IO[bytes]) -> bool:
    """Whether this is a backup with an account or a project in it."""
    try:
        with zipfile.ZipFile(backup) as archive:
            return any(archive.getinfo(f"tables/{model._meta.db_table}").file_size for model in (User, Project))
    except (FileNotFoundError, zipfile.BadZipFile, KeyError):
        return False


def _named_files() -> Iterator[tuple[OwnerKey, str]]:
    """The owner and the name of each file that belongs in a backup."""
    for owner in all_owners():
        for name in irreplaceable_files(owner):
            yield owner, name


def _write_files(archive: zipfile.ZipFile) -> list[str]:
    """Returns the paths of those that the storage lacks."""
    missing = []
    for owner, name in _named_files():
        store = OwnerStore(owner)
        data = store.get(name)
        if data is None:
            missing.append(store.prefix + name)
        else:
            archive.writestr(f"files/{store.prefix.removeprefix('projects/')}{name}", data)
    return missing


def _write_tables(archive: zipfile.ZipFile, cursor: Any) -> None:
    columns = {}
    for table in _tables():
        description = connection.introspection.get_table_description(cursor, table)
        columns[table] = [column.name for column in description]
    migrations = MigrationExecutor(connection).loader.graph.leaf_nodes()
    archive.writestr("bilex.json", json.dumps({"format": FORMAT, "migrations": migrations, "tables": columns}))
    for table, names in columns.items():
        with archive.open(f"tables/{table}", "w", force_zip64=True) as member:
            cursor.copy_expert(f"COPY {_target(table, names)} TO STDOUT", member)


def _target(table: str, columns: list[str]) -> str:
    quoted = ['"' + name.replace('"', '""') + '"' for name in (table, *columns)]
    return f"{quoted[0]} ({', '.join(quoted[1:])})"


def restore_backup(file: IO[bytes], replace: bool) -> list[str]:
    """Restores all or nothing. A backup from an earlier release is loaded into its own tables, and then migrated.

    Returns the paths of the files that it names, but that neither it nor the storage holds.
    """
    with about_file(file.name):
        try:
            with zipfile.ZipFile(file) as archive:
                if archive.testzip():
                    raise zipfile.BadZipFile
                _restore(archive, json.loads(archive.read("bilex.json")), replace)
        except (zipfile.BadZipFile, zlib.error, KeyError, EOFError) as error:
            raise InputError("This is not a whole Bilex backup. Nothing was changed.") from error
    named = ((OwnerStore(owner), name) for owner, name in _named_files())
    return [store.prefix + name for store, name in named if not store.has(name)]


def _migrate(targets: list[tuple[str, str]]) -> None:
    """Applies migrations in the restore's one transaction, though each was written for a transaction of its own.

    So after each, the pending checks are made and every foreign key is deferred again, as a commit would do.
    Otherwise a key that was added to a table would refuse rows that are loaded before those that they point to.
    """

    def settle(action: str, *_: object) -> None:
        if action == "apply_success":
            connection.check_constraints()

    MigrationExecutor(connection, settle).migrate(targets)


@transaction.atomic
def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any], replace: bool) -> None:
    graph = MigrationExecutor(connection).loader.graph
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(migrations) <= set(graph.nodes):
        raise InputError("This data was written by a newer version of Bilex. Upgrade to open it.")
    lock(Lock.FILES)
    replaced = {owner: needed_files(owner) for owner in all_owners()}
    if replaced and not replace:
        raise InputError("There are projects here already. Add --replace to replace them and all accounts.")
    with connection.cursor() as cursor:
        # Numbers are never given out twice: a worker or a browser may still hold an old one.
        sequences = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()"
        cursor.execute(sequences)
        reached = dict(cursor.fetchall())
        cursor.execute(f"DROP TABLE {', '.join(_tables())}, django_migrations CASCADE")
        _migrate(migrations)
        for table, columns in manifest["tables"].items():
            with archive.open(f"tables/{table}") as member:
                cursor.copy_expert(f"COPY {_target(table, columns)} FROM STDIN", member)
            for sequence in connection.introspection.get_sequences(cursor, table):
                highest = f"(SELECT max({sequence['column']}) FROM {connection.ops.quote_name(table)})"
                cursor.execute(
                    f"SELECT setval(%s, greatest({highest}, %s, 1))", [sequence["name"], reached.get(sequence["name"])]
                )
        connection.check_constraints()
        _migrate(graph.leaf_nodes())
        cursor.execute("ANALYZE")
    for match in filter(None, map(_STORED_FILE.fullmatch, archive.namelist())):
        kind, number, name = match.groups()
        OwnerStore(OwnerKey(kind or Project.kind, int(number))).put(name, archive.read(match.group()))
    for owner, names in replaced.items():
        release(owner, names)
