"""Postgres and Redis, started by the tests rather than by Bilex."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from bilexweb.cli.embedded import make_cluster, postgres_identity
from bilexweb.cli.programs import POSTGRES, VALKEY
from tests.server import reserve_port, until


def listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running(command, port, **options):
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options)
    try:
        until(lambda: listening(port) or process.poll() is not None)
        assert process.poll() is None, command
        yield
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(60)


def _new_cluster(cluster, user):
    """Makes it as Bilex does. Gives the options with which to run Postgres's programs on it."""
    binaries = POSTGRES.folder()
    make_cluster(binaries, cluster, user)
    return postgres_identity(binaries, [cluster])


def dump_database(socket_folder):
    return subprocess.check_output([POSTGRES.folder() / "pg_dump", "-h", socket_folder, "-U", "postgres"])


def load_database(cluster, sql):
    """Makes a cluster from `dump_database`'s SQL, and leaves it stopped."""
    binaries, identity = POSTGRES.folder(), _new_cluster(cluster, "postgres")
    control = [binaries / "pg_ctl", "-D", cluster, "-l", cluster / "load.log", "--silent", "--timeout=300"]
    subprocess.run([*control, "-o", f"-h '' -k '{cluster}' -F", "start"], check=True, **identity)
    try:
        psql = [binaries / "psql", "-h", cluster, "-U", "postgres", "--no-psqlrc", "--set=ON_ERROR_STOP=1"]
        subprocess.run(psql, input=sql, check=True, stdout=subprocess.DEVNULL)
    finally:
        subprocess.run([*control, "stop"], check=True, **identity)


@contextmanager
def outside_services():
    """Starts both on loopback ports, and gives the environment that points Bilex at them.

    Redis itself is used if it is installed, else Valkey."""
    binaries = POSTGRES.folder()
    (database_holder, database), (broker_holder, broker) = reserve_port(), reserve_port()
    with database_holder, broker_holder, tempfile.TemporaryDirectory() as folder:
        cluster = Path(folder, "cluster")
        identity = _new_cluster(cluster, "bilex")
        postgres = [binaries / "postgres", "-D", cluster, "-h", "127.0.0.1", "-p", str(database), "-k", ""]
        redis = [
            shutil.which("redis-server") or VALKEY.folder() / "valkey-server",
            "--bind",
            "127.0.0.1",
            "--port",
            str(broker),
            "--save",
            "",
        ]
        with running(postgres, database, **identity), running(redis, broker, env=os.environ | {"LC_ALL": "C"}):
            until(
                lambda: (
                    subprocess.run([binaries / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(database)]).returncode
                    == 0
                )
            )
            yield {
                "DATABASE_URL": f"postgres://bilex@127.0.0.1:{database}/postgres",
                "CELERY_BROKER_URL": f"redis://127.0.0.1:{broker}/0",
            }
