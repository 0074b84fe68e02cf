"""Unit tests of the web application: real Postgres, with jobs done in the test's own process."""

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import override_settings
from rest_framework.test import APIClient

from bilexweb.cli.embedded import embedded_services
from bilexweb.demo import load_demo
from bilexweb.jobs import worker
from bilexweb.jobs.models import Job
from bilexweb.projects.models import Project, Role


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    with embedded_services(), override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"]):
        yield


@pytest.fixture(scope="session")
def ranked(django_db_setup, django_db_blocker):
    """The sample project after its run, with a user for each role. Each test's changes are rolled back."""
    with django_db_blocker.unblock():
        load_demo()
        work()
        project = Project.objects.get()
        for role in Role.values:
            project.memberships.create(user=User.objects.create_user(role), role=role)
        User.objects.create_user("stranger")
    return project.pk


@pytest.fixture(autouse=True)
def project(ranked, db):
    return Project.objects.get(pk=ranked)


def work(until=None):
    while (job := Job.objects.filter(status=Job.Status.PENDING).first()) and job.kind != until:
        worker.attempt(job.pk)


class Caller:
    def __init__(self, name):
        self.user = User.objects.get(username=name)
        self.client = APIClient(headers={"Prefer": "respond-async"})
        self.client.force_login(self.user)

    def send(self, method, path, status=None, /, **body):
        is_form = "file" in body
        response = getattr(self.client, method)(f"/api/v1/{path}", body, format="multipart" if is_form else "json")
        assert response.status_code == status if status else response.status_code < 300, (
            response.status_code,
            response.content,
        )
        return response.json() if response.content else None

    def get(self, path, status=200, /, **query):
        response = self.client.get(f"/api/v1/{path}", query)
        assert response.status_code == status, response.content
        return response.json()

    def post(self, path, status=None, /, **body):
        return self.send("post", path, status, **body)

    def job(self, path, method="post", **body):
        """Sends what a worker must answer, and gives the answer."""
        started = self.send(method, path, **body)
        work()
        return self.get(f"jobs/{started['id']}/")

    def upload(self, path, name, content, **fields):
        return self.job(
            path, file=SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode()), **fields
        )

    def download(self, path, **query):
        response = self.client.get(f"/api/v1/{path}", query)
        assert response.status_code == 200
        return b"".join(response.streaming_content)

    def page(self, path):
        response = self.client.get(path)
        assert response.status_code == 200
        return response.content.decode()

    def new_project(self, name="Other", source="fr", target="en"):
        return f"projects/{self.post('projects/', name=name, source_language=source, target_language=target)['id']}/"

    def run(self, base, route="runs", **options):
        started = self.post(f"{base}{route}/", **options)
        work()
        return self.get(f"runs/{started['id']}/")

    def term(self, base, text):
        return self.get(f"terms/{self.get(f'{base}terms/', search=text)['results'][0]['id']}/")

    def pairs(self, base, **filters):
        return [
            [(term["text"], term["status"]) for term in entry["terms"]]
            for entry in self.get(f"{base}lexicon/", **filters)["results"]
        ]


@pytest.fixture
def owner(project):
    return Caller("owner")


@pytest.fixture
def reviewer(project):
    return Caller("reviewer")


@pytest.fixture
def base(project):
    return f"projects/{project.pk}/"
