"""Unit tests of the web application: real Postgres, with jobs done in the test's own process."""

import os

import pytest
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import override_settings
from rest_framework.test import APIClient

from bilexweb.cli.embedded import embedded_services
from bilexweb.demo import load_demo
from bilexweb.jobs import worker
from bilexweb.jobs.models import Job
from bilexweb.projects.models import Project, Role
from tests.prepared import copy_sample


def load_sample():
    """The state that every test starts from. tests/prepared.py calls this once, and keeps the result."""
    load_demo()
    work()
    project = Project.objects.get()
    assert project.runs.get().status == "done", project.runs.get().error
    for role in Role.values:
        project.memberships.create(user=User.objects.create_user(role), role=role)
    User.objects.create_user("stranger")


@pytest.fixture(scope="session")
def django_db_setup():
    """In place of pytest-django's, which would migrate an empty database."""
    copy_sample(os.environ["BILEX_DATA_DIR"])
    quicker = override_settings(
        PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
        WHITENOISE_AUTOREFRESH=True,  # or every new client would list the static files
    )
    with embedded_services(), quicker:
        yield


@pytest.fixture(autouse=True)
def project(db):
    """The sample project after its run, with a user for each role. Each test's changes are rolled back."""
    return Project.objects.get(pk=1)


def work(until=None):
    while (job := Job.objects.filter(status=Job.Status.PENDING).first()) and job.kind != until:
        worker.attempt(job.pk)


class Caller:
    def __init__(self, name):
        self.user = User.objects.get(username=name)
        self.client = APIClient(headers={"Prefer": "respond-async"})
        # What `force_login` leaves, much sooner: the tests of access log in thousands of times.
        session = SessionStore()
        session[auth.SESSION_KEY] = str(self.user.pk)
        session[auth.BACKEND_SESSION_KEY] = "django.contrib.auth.backends.ModelBackend"
        session[auth.HASH_SESSION_KEY] = self.user.get_session_auth_hash()
        session.create()
        self.client.cookies[settings.SESSION_COOKIE_NAME] = session.session_key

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


@pytest.fixture
def empty(owner):
    """The same for a new French and English project."""
    return owner.new_project()
