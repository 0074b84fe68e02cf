"""Outside Postgres, Redis and S3, with workers that share nothing else."""

import sys
from contextlib import ExitStack

import boto3

from tests.outside import free_port, outside_services, running
from tests.server import SAMPLES, Server, Worker, until


def test_two_workers_give_what_one_does(folder):
    port = free_port()
    access = {
        "endpoint_url": f"http://127.0.0.1:{port}",
        "aws_access_key_id": "test",
        "aws_secret_access_key": "test",
        "region_name": "us-east-1",
    }
    with ExitStack() as stack:
        stack.enter_context(running([sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)], port))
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
        server = Server(f"{folder}/web", environment).start("--workers", "0")
        stack.callback(server.stop)
        client, results = server.add_user("owner"), []
        for name in ("first", "second"):
            stack.callback(Worker(f"{folder}/{name}", environment).start().stop)
            project = client.project()
            client.run(project, term_count=600)
            results.append(client.lists(project, 10))
        assert results[0] == results[1]
        assert not [path for path in server.folder.parent.rglob("*") if path.name in ("files", "postgres")]

        def keys():
            return s3.list_objects_v2(Bucket="terms", Prefix=f"bilex/projects/{project}/")["KeyCount"]

        assert keys() > 12
        client.call("DELETE", f"projects/{project}/").raise_for_status()
        until(lambda: not keys())


def test_uploads_and_lookups_pass_a_busy_worker_and_reading_has_a_time_limit(folder):
    server = Server(f"{folder}/busy", {"BILEX_MAX_READ_SECONDS": "6"}).start()
    try:
        client = server.add_user("owner")
        project = client.project()
        client.run(project, method="cognate", term_count=10)
        for process in server.children("--queues=runs"):
            process.suspend()
        run = client.post(f"projects/{project}/runs/")
        assert (
            client.upload(f"projects/{project}/documents/", "a.txt", b"Le repas est bon.", language="fr")["status"]
            == "done"
        )
        assert client.post(f"projects/{project}/lookups/", terms=["repas"])["result"]["terms"][0]["text"] == "repas"
        slow = min((SAMPLES / "fr").iterdir()).read_bytes() * 12_000
        answer = client.call(
            "POST", f"projects/{project}/documents/", files={"file": ("slow.md", slow)}, data={"language": "fr"}
        )
        assert answer.json()["detail"].startswith("slow.md: Reading it took longer than the limit of 6 s")
        assert client.get(f"runs/{run['id']}/")["status"] == "queued"
    finally:
        server.stop()
