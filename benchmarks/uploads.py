"""A small upload, the Corpus page, starting a run and deleting a document, among 300 and 3,000 documents.

Requests and their jobs run in this process, on a new embedded Postgres, so that queries and CPU time can be counted.
"""

import os
import statistics
import tempfile
import time

import psutil

from benchmarks.common import heading, row
from bilexweb.cli.embedded import embedded_services, migrate

SIZES = (300, 3000)
REPEATS = 15


def measure(action, tidy=lambda: None):
    """Its queries, and its milliseconds: wall time and Python's CPU time as medians, and Postgres's as a mean."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    with CaptureQueriesContext(connection) as captured:  # this also loads what is loaded once
        action()
    queries = len(captured)
    backend = psutil.Process(connection.connection.get_backend_pid())
    wall, python, postgres = [], [], []
    for _ in range(REPEATS):
        tidy()
        started = time.perf_counter(), time.process_time(), sum(backend.cpu_times()[:2])
        action()
        wall.append(time.perf_counter() - started[0])
        python.append(time.process_time() - started[1])
        postgres.append(sum(backend.cpu_times()[:2]) - started[2])  # counted in ticks of 10 ms, hence the mean
    seconds = statistics.median(wall), statistics.median(python), statistics.mean(postgres)
    return queries, *(f"{1000 * value:.0f}" for value in seconds)


def figures(size):
    from django.contrib.auth.models import User
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from bilexweb.jobs.models import Job
    from bilexweb.jobs.worker import attempt
    from bilexweb.projects.services import create_project
    from tests.bulk import add_documents

    user = User.objects.create_user(f"owner of {size}")
    project = create_project([user], name=str(size), source_language="fr", target_language="en")
    documents = add_documents(project, size)
    client = Client(headers={"Host": "localhost", "Prefer": "respond-async"})
    client.force_login(user)
    base = f"/api/v1/projects/{project.pk}/"
    numbers = iter(range(size))

    def finish(response, *kinds):
        """Does the one job of each kind that the request leads to."""
        assert response.status_code < 300, response.content
        for kind in kinds:
            job = Job.objects.get(kind=kind, status=Job.Status.PENDING)
            attempt(job.pk)
            assert not Job.objects.filter(pk=job.pk).exclude(status=Job.Status.DONE).exists()

    def upload():
        file = SimpleUploadedFile("a.txt", f"Le repas numéro {next(numbers)} est prêt.".encode())
        finish(client.post(f"{base}documents/", {"file": file, "language": "fr"}), "read_documents", "remove")

    def start_run():
        finish(client.post(f"{base}runs/", {}, "application/json"), "plan")
        assert project.runs.get().stage == "tagging"

    def forget_run():
        Job.objects.exclude(group_id=None).delete()
        project.runs.all().delete()

    def delete():
        finish(client.delete(f"/api/v1/documents/{documents.pop().pk}/"), "remove")

    return {
        "Uploading a small file": measure(upload),
        "The Corpus page": measure(lambda: finish(client.get(f"/projects/{project.pk}/corpus/"))),
        "Deleting a document": measure(delete),
        "Starting and planning a run": measure(start_run, forget_run),
        "Deleting a document that a run has": measure(delete),
    }


def main():
    by_size = {size: figures(size) for size in SIZES}
    heading("Request and its jobs", "Documents", "Queries", "Wall, ms", "Python's CPU, ms", "Postgres's CPU, ms")
    for label in by_size[SIZES[0]]:
        for size in SIZES:
            row(label, f"{size:,}", *by_size[size][label])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "CELERY_BROKER_URL", "BILEX_STORAGE", "BILEX_PUBLIC_URL"):
            os.environ.pop(name, None)
        os.environ["BILEX_DATA_DIR"] = folder
        with embedded_services():
            migrate()
            main()
