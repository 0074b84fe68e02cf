"""Jobs and their files: during a backup, after their week, and when S3 fails."""

import os
from contextlib import closing, contextmanager
from datetime import timedelta

import boto3
import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone
from moto import mock_aws

from bilexweb.common.postgres import Lock
from bilexweb.jobs import expiry, worker
from bilexweb.jobs.models import Job
from bilexweb.projects.storage import ProjectStore
from tests.server import reserve_port
from tests.web.conftest import work

TEXT = b"Le repas est bon."


@contextmanager
def backup_running():
    with closing(connection.copy()) as other, other.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, 0)", [int(Lock.FILES)])
        yield
        cursor.execute("SELECT pg_advisory_unlock(%s, 0)", [int(Lock.FILES)])


def test_a_removal_neither_waits_for_a_backup_nor_gives_up(owner, base, project):
    connection.cursor().execute("SET LOCAL lock_timeout = '5s'")
    with backup_running():
        upload = owner.post(f"{base}documents/", file=SimpleUploadedFile("a.txt", TEXT), language="fr")
        work(until="remove")
        assert owner.get(f"jobs/{upload['id']}/")["result"]["added"] == 1
        removal = Job.objects.get(status="pending")
        for _ in range(5):
            worker.attempt(removal.pk)
        (name,) = removal.payload["names"]
        assert ProjectStore(project.pk).has(name)
    work()
    assert not ProjectStore(project.pk).has(name)


def test_an_old_job_of_any_kind_releases_its_file(project):
    store = ProjectStore(project.pk)
    kept, held = store.add("drafts", b"a"), project.resources.first().original
    for name in (kept, held):
        Job.objects.create(kind="another", project=project, payload={"file": name}, status="failed")
    Job.objects.update(sent=timezone.now() - timedelta(8))
    expiry.delete_old_jobs()
    work()
    assert (store.has(kept), store.has(held)) == (False, True)


def test_uploads_that_nothing_names_go_after_a_day(owner, base, project):
    store = ProjectStore(project.pk)
    preview = owner.upload(f"{base}lexicon/import/", "t.tsv", "fr\ten\nrepas\tmeal\n", preview=True)
    previewed = Job.objects.get(pk=preview["id"]).payload["file"]
    original = project.resources.first().original
    stray, arriving = store.add("uploads", b"a"), store.add("uploads", b"b")
    for name in (previewed, original, stray):
        os.utime(default_storage.path(store.prefix + name), (0, 0))
    for _ in range(2):
        expiry.look_for_stray_uploads()
    assert Job.objects.filter(status="pending").count() == 1
    work()
    assert list(map(store.has, (previewed, original, arriving, stray))) == [True, True, True, False]


@pytest.fixture
def use_s3(settings, monkeypatch):
    """Moves the storage to a bucket. Nothing leaves this machine: see each test for where its requests go."""
    for name in ("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"):
        monkeypatch.setenv(name, "test")
    monkeypatch.setenv("AWS_DEFAULT_REGION", "us-east-1")
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("AWS_MAX_ATTEMPTS", "1")

    def use(bucket, **options):
        storage = {"BACKEND": "bilexweb.projects.s3.BucketStorage", "OPTIONS": {"bucket_name": bucket, **options}}
        settings.STORAGES = settings.STORAGES | {"default": storage}

    return use


def test_an_s3_that_is_down_fails_with_os_errors_and_the_job_is_tried_again(owner, base, project, use_s3, settings):
    upload = owner.post(f"{base}documents/", file=SimpleUploadedFile("a.txt", TEXT), language="fr")
    folder, store = settings.STORAGES, ProjectStore(project.pk)
    holder, port = reserve_port()  # on which nothing listens
    with holder:
        use_s3("terms", endpoint_url=f"http://127.0.0.1:{port}", proxies={})
        for use in (
            store.get,
            store.has,
            store.delete,
            store.names,
            store.stored_at,
            lambda name: store.add(name, TEXT),
        ):
            with pytest.raises(OSError, match="Could not connect"):
                use("texts")
        worker.attempt(upload["id"])
    assert owner.get(f"jobs/{upload['id']}/")["status"] == "pending"
    settings.STORAGES = folder
    work()
    assert owner.get(f"jobs/{upload['id']}/")["status"] == "done"


def test_a_missing_file_and_a_missing_bucket(owner, base, project, use_s3):
    store = ProjectStore(project.pk)
    with mock_aws():
        use_s3("terms")
        refused = owner.post(f"{base}documents/", 400, file=SimpleUploadedFile("a.txt", TEXT), language="fr")
        assert refused["detail"].startswith("a.txt: A file could not be stored")
        boto3.client("s3").create_bucket(Bucket="terms")
        assert (store.get(store.add("texts", TEXT)), store.get("texts/none")) == (TEXT, None)
        with pytest.raises(FileNotFoundError):
            store.stored_at("texts/none")
