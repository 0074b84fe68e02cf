"""Every route and method, as every kind of user."""

import re
import subprocess
import sys
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F
from django.test import Client
from django.urls import get_resolver
from rest_framework.test import APIClient

from bilexweb.accounts.models import Link
from bilexweb.accounts.services import issue_link
from bilexweb.runs.models import Run
from tests.server import PASSWORD
from tests.web.conftest import Caller

LEVELS = ["anyone", "stranger", "viewer", "reviewer", "owner", "administrator"]
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
P = "api/v1/projects/<id>/"
T = "api/v1/termbases/<id>/"
READ, REVIEW, OWN = {"GET": "viewer"}, {"POST": "reviewer"}, {"POST": "owner"}
# The least that each method of each route takes. A method that is not listed must be refused to everyone.
ROUTES = {
    "healthz": {"GET": "anyone"},
    "login/": dict.fromkeys(("GET", "POST", "PUT"), "anyone"),
    "welcome/<secret>/": {"GET": "anyone", "POST": "anyone"},
    "language/": dict.fromkeys(METHODS, "anyone"),
    "logout/": {"POST": "stranger"},
    **{route: {"GET": "stranger"} for route in ("", "translations.js", "account/", "api/v1/docs/", "api/v1/schema/")},
    "users/": {"GET": "administrator"},
    **{f"projects/<id>/{page}": READ for page in ("", "settings/", "corpus/", "runs/", "evaluation/", "terms/")},
    **{f"projects/<id>/{page}": READ for page in ("review/", "history/", "lexicon/", "lexicon/new/")},
    **{f"{noun}/<id>/": READ for noun in ("documents", "resources", "entries", "imports")},
    "api/v1/me/token/": {"POST": "stranger", "DELETE": "stranger"},
    "api/v1/me/password/": {"POST": "stranger"},
    "api/v1/users/": {"GET": "administrator"},
    "api/v1/users/invitations/": {"POST": "administrator"},
    "api/v1/users/links/": {"GET": "administrator"},
    "api/v1/users/links/<id>/": {"DELETE": "administrator"},
    "api/v1/users/<id>/": {"PATCH": "administrator"},
    "api/v1/users/<id>/reset/": {"POST": "administrator"},
    "api/v1/projects/": {"GET": "stranger", "POST": "stranger"},
    P: READ | {"PATCH": "owner", "DELETE": "owner"},
    **{P + name: READ for name in ("corpus/", "terms/", "history/", "concordance/", "completions/")},
    **{f"{P}export.{kind}": READ for kind in ("tbx", "csv", "xlsx", "tsv")},
    **{P + name: READ | OWN for name in ("members/", "dictionaries/", "thesauri/", "references/")},
    P + "suggestions/": READ | OWN,
    "projects/<id>/model/": READ,
    P + "model/": READ | {"PUT": "owner", "DELETE": "owner"},
    P + "model/answers/": {"DELETE": "owner"},
    P + "documents/delete/": OWN,
    P + "document-pairs/": READ | OWN,
    P + "invitations/": OWN | {"GET": "owner"},
    "api/v1/invitations/<id>/": {"DELETE": "owner"},
    P + "stop-list/": READ | REVIEW | {"PATCH": "reviewer"},
    P + "requested-terms/": READ | {"PATCH": "reviewer"},
    **{P + name: READ | REVIEW for name in ("runs/", "evaluations/", "decisions/", "bulk-accept/", "lexicon/")},
    **{P + name: REVIEW for name in ("updates/", "lookups/", "undo/", "lexicon/merge/", "lexicon/import/")},
    P + "documents/": READ | OWN | {"PATCH": "owner"},
    "api/v1/members/<id>/": {"PATCH": "owner", "DELETE": "owner"},
    "api/v1/documents/<id>/": READ | {"DELETE": "owner"},
    "api/v1/resources/<id>/": READ | {"PATCH": "owner", "DELETE": "owner"},
    P + "offers/": READ | REVIEW,
    P + "lexicon/fill/": REVIEW,
    "api/v1/entries/<id>/": READ | {"PUT": "reviewer", "DELETE": "reviewer"},
    **{f"api/v1/{route}": READ for route in ("jobs/<id>/", "terms/<id>/candidates/")},
    "api/v1/runs/<id>/": READ | {"DELETE": "reviewer"},
    **{P + name: READ for name in ("terms.csv", "term-list.csv", "term-list.xlsx")},
    **{P + name: REVIEW for name in ("term-list/", "bulk-verdict/")},
    P + "target-languages/": OWN,
    P + "activity/": {"POST": "viewer"},
    "api/v1/terms/<id>/": READ | {"DELETE": "reviewer"},
    "api/v1/terms/<id>/sentence-pairs/": READ,
    "api/v1/terms/<id>/correction/": REVIEW,
    "api/v1/entries/<id>/revisions/": READ,
    **{f"api/v1/{route}": REVIEW for route in ("runs/<id>/cancel/", "runs/<id>/retry/", "terms/<id>/comments/")},
    **{f"api/v1/{route}": REVIEW for route in ("candidates/<id>/decision/", "imports/<id>/")},
    **{f"api/v1/entries/<id>/{action}/": REVIEW for action in ("restore", "split")},
    P + "lexicon/edit/": REVIEW,
    "termbases/": {"GET": "stranger"},
    **{f"termbases/<id>/{page}": READ for page in ("", "new/", "settings/")},
    "api/v1/termbases/": {"GET": "stranger", "POST": "stranger"},
    T: READ | {"PATCH": "owner", "DELETE": "owner"},
    T + "members/": READ | OWN,
    T + "invitations/": OWN | {"GET": "owner"},
    T + "entries/": READ | REVIEW,
    **{T + name: REVIEW for name in ("entries/merge/", "entries/edit/", "import/")},
    **{f"{T}export.{kind}": READ for kind in ("tbx", "csv", "xlsx", "tsv")},
}  # fmt: skip
# All that is open to a project's member who is no member of its termbase.
SETTINGS = {
    "projects/<id>/settings/",
    P,
    P + "members/",
    P + "invitations/",
    "api/v1/members/<id>/",
    "api/v1/invitations/<id>/",
}
MARKUP = '<img src=x onerror="alert(1)">'


def routes(patterns=None, prefix=""):
    for pattern in patterns or get_resolver().url_patterns:
        route = prefix + re.sub(r"<\w+:", "<", str(pattern.pattern))
        yield from routes(pattern.url_patterns, route) if hasattr(pattern, "url_patterns") else [route]


@pytest.fixture
def address(owner, project, base):
    """Turns a route into the address of a real object. Every text that a user gives holds markup."""
    owner.send("patch", base, name=MARKUP, description=MARKUP)
    owner.post(f"{base}decisions/", source=MARKUP, target=MARKUP, verdict="accepted")
    owner.send("patch", f"{base}stop-list/", add=[MARKUP])
    job = owner.upload(f"{base}lexicon/import/", f"{MARKUP}.tsv", f"fr\ten\n{MARKUP}\t{MARKUP}\n", preview=True)["id"]
    term = Run.objects.current(project).terms.first()
    ids = {
        "projects": project.pk,
        "termbases": project.termbase_id,
        "documents": owner.upload(f"{base}documents/", f"{MARKUP}.txt", f"Le texte {MARKUP}", language="fr")["result"][
            "documents"
        ][0],
        "resources": owner.upload(f"{base}dictionaries/", f"{MARKUP}.tsv", f"fr\ten\n{MARKUP}\ta\nseul\n")["result"][
            "resource"
        ],
        "entries": project.termbase.concepts.get().pk,
        "imports": job,
        "jobs": job,
        "users": User.objects.get(username="viewer").pk,
        "members": project.memberships.get(role="viewer").pk,
        "runs": term.run_id,
        "terms": term.pk,
        "candidates": term.candidates.first().pk,
    }
    link = Link()
    secret = issue_link(link).split("/")[2]
    ids |= {"links": link.pk, "invitations": owner.post(f"{base}invitations/", role="viewer")["id"]}
    return lambda route: (
        "/" + re.sub(r"(\w+)/<id>", lambda match: f"{match[1]}/{ids[match[1]]}", route).replace("<secret>", secret)
    )


def test_every_route_is_known():
    assert sorted(routes()) == sorted(ROUTES)


@pytest.mark.parametrize("level", LEVELS)
def test_every_route_and_method(level, address, project, monkeypatch):
    monkeypatch.setattr("bilexweb.jobs.health._worker_answers", lambda second: True)
    if level == "administrator":
        project.memberships.create(user=User.objects.create_superuser(level), role="owner")
    wrong = []
    for route, method in ((route, method) for route in ROUTES for method in METHODS):
        with transaction.atomic():
            client = APIClient() if level == "anyone" else Caller(level).client
            response = client.generic(method, address(route), "{}", "application/json")
            transaction.set_rollback(True)
        needed, status = ROUTES[route].get(method), response.status_code
        is_refused = status in (401, 403, 404, 405) or response.get("Location", "").startswith("/login/?next=")
        is_allowed = needed is not None and LEVELS.index(level) >= LEVELS.index(needed)
        is_hidden = level != "stranger" or needed not in ("viewer", "reviewer", "owner") or status == 404
        if is_refused == is_allowed or status >= 500 or not is_hidden:
            wrong.append((method, route, status))
    assert wrong == []


@pytest.mark.parametrize("in_termbase", [None, "viewer"])
def test_a_shared_termbase_limits_what_an_owner_of_the_project_may_do(in_termbase, address, owner, project):
    secret = "zirconium"
    shared = owner.post("termbases/", name=secret)["id"]
    owner.post(f"termbases/{shared}/entries/", terms=[{"language": "fr", "text": secret}])
    owner.send("patch", f"projects/{project.pk}/", termbase=shared)
    owner.post(f"projects/{project.pk}/members/", username="stranger", role="owner")
    if in_termbase:
        owner.post(f"termbases/{shared}/members/", username="stranger", role=in_termbase)
    wrong = []
    for route, method, needed in ((route, *pair) for route, methods in ROUTES.items() for pair in methods.items()):
        path = re.sub(r"termbases/\d+", f"termbases/{shared}", address(route))
        with transaction.atomic():
            response = Caller("stranger").client.generic(method, path, "{}", "application/json")
            is_leak = not in_termbase and secret.encode() in response.getvalue()
            transaction.set_rollback(True)
        is_allowed = route in SETTINGS or (needed == "viewer" and bool(in_termbase))
        if is_leak or (needed in LEVELS[2:5] and is_allowed == (response.status_code in (403, 404))):
            wrong.append((method, route, response.status_code))
    assert wrong == []
    Caller("stranger").send("patch", f"projects/{project.pk}/", 403, termbase=None)


def test_markup_stays_text_on_every_page_under_a_strict_policy(owner, address):
    showing = 0
    for route in (
        route for route, methods in ROUTES.items() if methods.get("GET") in LEVELS[1:3] and not route.startswith("api/")
    ):
        response = owner.client.get(address(route), follow=True)
        assert b"<img" not in response.content, route
        assert re.fullmatch(r"default-src 'none'(; [a-z-]+ '(self|none)')+", response["Content-Security-Policy"])
        showing += b"&lt;img" in response.content
    assert showing >= 14


def test_projects_are_listed_to_members_only(base):
    assert [Caller(name).get("projects/")["count"] for name in ("viewer", "stranger")] == [1, 0]


def test_a_session_needs_its_csrf_token(owner, base):
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner.user)
    assert client.post(f"/api/v1/{base}updates/").status_code == 403


def test_logins_are_throttled(client):
    User.objects.create_user("careful", password=PASSWORD)
    statuses = [
        client.post("/login/", {"username": "careful", "password": word}).status_code
        for word in ["wrong"] * 5 + [PASSWORD]
    ]
    assert statuses == [200] * 4 + [429] * 2


@pytest.mark.parametrize("tried", [PASSWORD, "wrong"])
def test_trying_during_a_lockout_does_not_extend_it(client, tried):
    def log_in(password, minutes_later=0):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes_later))
        return client.post("/login/", {"username": "careful", "password": password}).status_code

    User.objects.create_user("careful", password=PASSWORD)
    for _ in range(5):
        log_in("wrong")
    assert log_in(tried, minutes_later=10) == 429
    assert log_in(PASSWORD, minutes_later=6) == 302


def test_an_invitation_works_once(owner, base, client):
    url = owner.post(f"{base}invitations/", role="viewer")["url"]
    form = {"username": "invited", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post(url, form | {"password1": "short", "password2": "short"}).status_code == 200
    assert client.post(url, form).status_code == 302
    assert client.get(f"/api/v1/{base}").json()["role"] == "viewer"
    assert not User.objects.get(username="invited").is_superuser
    assert Client().post(url, form | {"username": "second"}).status_code == 404
    stranger = Caller("stranger")
    stranger.client.post(owner.post(f"{base}invitations/", role="reviewer")["url"])
    assert stranger.get(base)["role"] == "reviewer"


def test_tokens_passwords_and_resets(reviewer, client):
    def works(token):
        return Client().get("/api/v1/projects/", headers={"Authorization": f"Token {token}"}).status_code == 200

    first, second = (reviewer.post("me/token/")["token"] for _ in range(2))
    assert (works(first), works(second)) == (False, True)
    User.objects.create_superuser("administrator")
    url = Caller("administrator").post(f"users/{reviewer.user.pk}/reset/")["url"]
    client.post(url, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert not works(second)
    reviewer.get("projects/", 401)
    again = Caller("reviewer")
    again.post("me/password/", 400, old_password="wrong", new_password="another long password")
    again.post("me/password/", old_password=PASSWORD, new_password="another long password")
    assert again.get("projects/")["count"] == 1
    assert User.objects.get(username="reviewer").check_password("another long password")


def test_a_project_keeps_an_owner(owner, project):
    assert (
        "needs an owner" in owner.send("delete", f"members/{project.memberships.get(role='owner').pk}/", 400)["detail"]
    )


def test_the_deployment_check_the_schema_and_the_migrations_are_clean(monkeypatch):
    monkeypatch.setenv("BILEX_PUBLIC_URL", "https://terms.example.org")
    for command in (["check", "--deploy", "--fail-level", "WARNING"], ["makemigrations", "--check", "--dry-run"]):
        result = subprocess.run([sys.executable, "manage.py", *command], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
