"""Outside Postgres, Redis and S3, with workers that share nothing else."""

import subprocess
import sys
from contextlib import ExitStack

import boto3
from moto.server import ThreadedMotoServer

from tests.outside import outside_services
from tests.server import Server, Worker, until

# After how many idle seconds each end of Bilex's connection to Postgres asks whether the other is still there.
KEEPALIVES = """
import os, socket
from django.db import connection
cursor = connection.cursor()
cursor.execute("SHOW tcp_keepalives_idle")
ours = socket.socket(fileno=os.dup(connection.connection.fileno()))
print(cursor.fetchone()[0], ours.getsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPIDLE))
"""


def test_two_workers_give_what_one_does(tmp_path):
    with ExitStack() as stack:
        storage = ThreadedMotoServer("127.0.0.1", port=0, verbose=False)
        storage.start()
        stack.callback(storage.stop)
        access = {
            "endpoint_url": f"http://127.0.0.1:{storage.get_host_and_port()[1]}",
            "aws_access_key_id": "test",
            "aws_secret_access_key": "test",
            "region_name": "us-east-1",
        }
        s3 = boto3.client("s3", **access)
        s3.create_bucket(Bucket="terms")
        environment = stack.enter_context(outside_services()) | {
            "BILEX_STORAGE": "s3://terms/bilex",
            "AWS_ENDPOINT_URL": access["endpoint_url"],
            "AWS_ACCESS_KEY_ID": "test",
            "AWS_SECRET_ACCESS_KEY": "test",
            "AWS_DEFAULT_REGION": "us-east-1",
            "AWS_EC2_METADATA_DISABLED": "true",
        }
        server = Server(tmp_path / "web", environment).start("--workers", "0")
        stack.callback(server.stop)
        client, results = server.add_user("owner"), []
        for name in ("first", "second"):
            stack.callback(Worker(tmp_path / name, environment).start().stop)
            project = client.project()
            client.run(project, term_count=600)
            results.append(client.lists(project, 10))
        assert results[0] == results[1]
        assert not [path for path in tmp_path.rglob("*") if path.name in ("files", "postgres")]

        shell = [sys.executable, "manage.py", "shell", "-c", KEEPALIVES]
        assert subprocess.check_output(shell, env=server.environment, text=True).split()[-2:] == ["30", "30"]

        def keys():
            return s3.list_objects_v2(Bucket="terms", Prefix=f"bilex/projects/{project}/")["KeyCount"]

        assert keys() > 12
        client.call("DELETE", f"projects/{project}/").raise_for_status()
        until(lambda: not keys())


def test_reading_has_a_time_limit(server):
    """On a server of its own, since on a loaded machine the limit would stop ordinary files too."""
    server.environment["BILEX_MAX_READ_SECONDS"] = "2"
    client = server.start_with_sample().user("owner")
    slow = b"- *Le* **repas** est [bon](#).\n" * 400_000
    answer = client.call("POST", "projects/1/documents/", files={"file": ("slow.md", slow)}, data={"language": "fr"})
    assert client.settled(answer.json())["detail"].startswith("slow.md: Reading it took longer than the limit of 2 s")
