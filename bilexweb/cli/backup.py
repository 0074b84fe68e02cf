"""A backup is a zip: every table as Postgres's COPY text, the migrations that shaped them, and the files."""

import json
import os
import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from bilexweb.common.postgres import Lock, lock
from bilexweb.jobs.removal import release
from bilexweb.projects.files import needed_files
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore, is_computed
from extraction.messages import InputError, about_file

FORMAT = 1
_STORED_FILE = re.compile(r"files/(\d+)/(\w+/\w+)")


def _tables() -> list[str]:
    return sorted({model._meta.db_table for model in apps.get_models(include_auto_created=True)})


def write_backup(path: Path) -> None:
    # Under another name until it is whole, and readable by its owner alone: it holds password hashes.
    """Writes one consistent state of the database, with every needed file that cannot be computed again."""
    with tempfile.NamedTemporaryFile(dir=path.parent, prefix=f".{path.name}.") as draft:
        with (
            zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            connection.cursor() as cursor,
        ):
            cursor.execute("SELECT pg_advisory_lock(%s, 0)", [int(Lock.FILES)])  # before the snapshot is taken
            try:
                with transaction.atomic():
                    cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
                    _write(archive, cursor)
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s, 0)", [int(Lock.FILES)])
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, f"{draft.name}.whole")
        os.replace(f"{draft.name}.whole", path)


def _write(archive: zipfile.ZipFile, cursor: Any) -> None:
    columns = {}
    for table in _tables():
        description = connection.introspection.get_table_description(cursor, table)
        columns[table] = [column.name for column in description]
    migrations = MigrationExecutor(connection).loader.graph.leaf_nodes()
    archive.writestr("bilex.json", json.dumps({"format": FORMAT, "migrations": migrations, "tables": columns}))
    for table, names in columns.items():
        with archive.open(f"tables/{table}", "w", force_zip64=True) as member:
            cursor.copy_expert(f"COPY {_target(table, names)} TO STDOUT", member)
    for project_id in Project.objects.values_list("id", flat=True):
        store = ProjectStore(project_id)
        for name in sorted(needed_files(project_id)):
            data = None if is_computed(name) else store.get(name)
            if data is not None:
                archive.writestr(f"files/{project_id}/{name}", data)


def _target(table: str, columns: list[str]) -> str:
    quoted = ['"' + name.replace('"', '""') + '"' for name in (table, *columns)]
    return f"{quoted[0]} ({', '.join(quoted[1:])})"


def restore_backup(path: Path, replace: bool) -> None:
    """Restores all or nothing. A backup from an earlier release is loaded into its own tables, and then migrated."""
    with about_file(str(path)):
        try:
            with zipfile.ZipFile(path) as archive:
                _restore(archive, json.loads(archive.read("bilex.json")), replace)
        except (zipfile.BadZipFile, zlib.error, KeyError, EOFError) as error:
            raise InputError("This is not a whole Bilex backup. Nothing was changed.") from error


@transaction.atomic
def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any], replace: bool) -> None:
    graph = MigrationExecutor(connection).loader.graph
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not set(migrations) <= set(graph.nodes):
        raise InputError("This data was written by a newer version of Bilex. Upgrade to open it.")
    lock(Lock.FILES)
    replaced = {number: needed_files(number) for number in Project.objects.values_list("id", flat=True)}
    if replaced and not replace:
        raise InputError("There are projects here already. Add --replace to replace them and all accounts.")
    with connection.cursor() as cursor:
        # Numbers are never given out twice: a worker or a browser may still hold an old one.
        sequences = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()"
        cursor.execute(sequences)
        reached = dict(cursor.fetchall())
        cursor.execute(f"DROP TABLE {', '.join(_tables())}, django_migrations CASCADE")
        MigrationExecutor(connection).migrate(migrations)
        for table, columns in manifest["tables"].items():
            with archive.open(f"tables/{table}") as member:
                cursor.copy_expert(f"COPY {_target(table, columns)} FROM STDIN", member)
            for sequence in connection.introspection.get_sequences(cursor, table):
                highest = f"(SELECT max({sequence['column']}) FROM {connection.ops.quote_name(table)})"
                cursor.execute(
                    f"SELECT setval(%s, greatest({highest}, %s, 1))", [sequence["name"], reached.get(sequence["name"])]
                )
        connection.check_constraints()
        MigrationExecutor(connection).migrate(graph.leaf_nodes())
        cursor.execute("ANALYZE")
    for match in filter(None, map(_STORED_FILE.fullmatch, archive.namelist())):
        ProjectStore(int(match.group(1))).put(match.group(2), archive.read(match.group()))
    for number, names in replaced.items():
        release(number, names)
