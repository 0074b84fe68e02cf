"""The embedded Postgres and Valkey. Both trust local connections, so both listen only in a private folder."""

import os
import shutil
import signal
import socket
import stat
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import django
import psycopg2
from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from bilexweb.cli.ownership import Account, named_account, postgres_account
from bilexweb.cli.processes import Service
from bilexweb.cli.programs import POSTGRES, POSTGRES_MAJOR, VALKEY
from bilexweb.common.postgres import Lock
from bilexweb.config.folders import data_folder, private_folder, socket_folder
from extraction.messages import InputError


def setup_django() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bilexweb.config.settings")
    django.setup()


def _postgres_answers() -> bool:
    try:
        psycopg2.connect(
            host=str(socket_folder()), port=5432, user="postgres", dbname="postgres", connect_timeout=3
        ).close()
    except psycopg2.OperationalError:
        return False
    return True


def postgres_identity(binaries: Path, own: list[Path], account: Account | None = None) -> dict[str, Any]:
    """The arguments of `subprocess.run` for starting Postgres, which needs the folders `own`.

    Postgres refuses to run as root, so root lends it an account with access to just what it needs.
    """
    if os.geteuid() != 0:
        return {"cwd": "/"}
    uid, gid = account or postgres_account()
    for parent in {parent for path in (binaries / "postgres", *own) for parent in path.parents}:
        if not parent.stat().st_mode & stat.S_IXOTH:
            parent.chmod(parent.stat().st_mode | stat.S_IXOTH)  # to pass through, not to list
    for folder in own:
        if folder.stat().st_uid != uid:
            for path in (*folder.rglob("*"), folder):
                os.chown(path, uid, gid, follow_symlinks=False)
    return {"cwd": "/", "user": uid, "group": gid, "extra_groups": []}


def make_cluster(binaries: Path, cluster: Path, superuser: str = "postgres") -> None:
    """Makes the files of an empty database in the new folder `cluster`."""
    draft = cluster.with_name("new")  # renamed when whole, so that an interrupted first start leaves nothing half made
    shutil.rmtree(draft, ignore_errors=True)
    options = postgres_identity(binaries, [private_folder(draft)], named_account())
    command = [binaries / "initdb", "--auth=trust", "--encoding=UTF8", "--locale=C", f"--username={superuser}", draft]
    made = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    if made.returncode:
        raise InputError("{service} did not start. {cause}", service="Postgres", cause=made.stderr.strip())
    draft.rename(cluster)


def postgres() -> Service:
    """The embedded database, not started yet. Its files are made on first use."""
    folder, sockets = private_folder(data_folder() / "postgres"), private_folder(socket_folder())
    if os.geteuid() not in (0, folder.stat().st_uid):
        raise InputError(
            "Its database belongs to another user. If the installation is yours, have root run `chown -R` on it.",
            file=str(data_folder()),
        )
    binaries = POSTGRES.folder()
    cluster = folder / str(POSTGRES_MAJOR)
    if not cluster.exists():
        make_cluster(binaries, cluster)
    options = postgres_identity(binaries, [cluster, folder, sockets])
    command: list[str | Path] = [binaries / "postgres", "-D", cluster, "-h", "", "-k", sockets, "-p", "5432"]
    command += ["--max_connections=200", "--jit=off", "--random_page_cost=1.1"]
    return Service("Postgres", command, signal.SIGINT, _postgres_answers, _log("postgres"), **options)


def valkey() -> Service:
    """The embedded broker, not started yet."""
    path = private_folder(socket_folder()) / "valkey.sock"

    def answers() -> bool:
        with closing(socket.socket(socket.AF_UNIX)) as client:
            return client.connect_ex(str(path)) == 0

    # Nothing is saved: Postgres knows every job, and lost messages are sent again.
    command: list[str | Path] = [VALKEY.folder() / "valkey-server", "--port", "0", "--unixsocket", path]
    command += ["--save", "", "--loglevel", "warning"]
    return Service(
        "Valkey", command, signal.SIGTERM, answers, _log("valkey"), cwd=path.parent, env=os.environ | {"LC_ALL": "C"}
    )


def _log(name: str) -> Path:
    return private_folder(data_folder() / "private") / f"{name}.log"


@contextmanager
def embedded_services() -> Iterator[list[Service]]:
    """Sets Django up, and runs the services that no outside server replaces. What ran before is left running."""
    setup_django()
    with ExitStack() as stack:
        services = []
        for is_embedded, make in ((settings.EMBEDDED_DATABASE, postgres), (settings.EMBEDDED_BROKER, valkey)):
            if is_embedded:
                services.append(make())
                stack.callback(services[-1].stop)
                services[-1].start()
        stack.callback(connection.close)
        yield services


def connect() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError("The database cannot be reached: {cause}", cause=" ".join(str(error).split())) from error


def migrate() -> None:
    """Brings the database up to date. Raises InputError if a newer version wrote it."""
    connect()
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, 0)", [int(Lock.MIGRATIONS)])
        loader = MigrationExecutor(connection).loader
        unknown = set(loader.applied_migrations) - set(loader.disk_migrations)
        if any(app in loader.migrated_apps for app, _ in unknown):
            raise InputError("This data was written by a newer version of Bilex. Upgrade to open it.")
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        cursor.execute("SELECT pg_advisory_unlock(%s, 0)", [int(Lock.MIGRATIONS)])
