"""Whatever is sent to the API, it answers in JSON, and names the limit that a request is past."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st
from rest_framework.exceptions import ParseError

from bilexweb.common.bodies import DEEPEST_JSON, JSONParser
from bilexweb.config.chunked import with_chunked_bodies
from bilexweb.projects.api import ProjectDetail
from bilexweb.projects.storage import ProjectStore
from tests.web.test_access import ROUTES, address  # noqa: F401  (a fixture)

JSON, FORM = "application/json", "application/x-www-form-urlencoded"
VALUES = st.recursive(
    st.none() | st.integers() | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=6,
)


@pytest.mark.parametrize(
    ("content_type", "body", "status", "reason"),
    [
        (JSON, json.dumps({"name": "a" * 2_700_000}), 413, "limit of 2.5 MB"),
        (FORM, "name=" + "a" * 2_700_000, 413, "limit of 2.5 MB"),
        (FORM, "a=1&" * 1001, 400, "fields than the limit of 1000"),
        (JSON, "[" * 100_000 + "]" * 100_000, 400, "limit of 64 levels"),
        (JSON, '{"name":' * 500 + "1" + "}" * 500, 400, "limit of 64 levels"),
        (JSON, r'{"name": "a", "source_language": "\ud800"}', 400, "surrogate"),
        (JSON, b'{"name": "\xff"}', 400, "JSON parse error"),
        (JSON, "1" * 5000, 400, "JSON parse error"),
        ("multipart/form-data", "a", 400, "boundary"),
        ("text/plain", "a", 415, "text/plain"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unreadable_body_is_refused_with_the_reason(owner, content_type, body, status, reason):
    response = owner.client.generic("POST", "/api/v1/projects/", body, content_type)
    assert (response.status_code, reason in response.json()["detail"]) == (status, True), response.content


def test_the_limits_of_forms_and_queries_are_named(owner, base):
    files = [SimpleUploadedFile("a.txt", b"a") for _ in range(101)]
    assert "limit of 100" in owner.post(f"{base}documents/", 400, file=files)["detail"]
    assert "limit of 2.5 MB" in owner.post(f"{base}documents/", 413, file=files[0], language="a" * 2_700_000)["detail"]
    assert "limit of 1000" in owner.get(f"{base}terms/", 400, search=["a"] * 1001)["detail"]


def test_no_route_fails_on_json_that_is_no_object(owner, address):  # noqa: F811
    owner.user.is_superuser = True
    owner.user.save()
    for route in (route for route in ROUTES if route.startswith("api/")):
        for method in set(ROUTES[route]) - {"GET", "DELETE"}:
            for body in ("null", "[[1]]", '"a"'):
                with transaction.atomic():
                    response = owner.client.generic(method, address(route), body, JSON)
                    transaction.set_rollback(True)
                assert response.status_code < 500, (method, route, body)


def test_errors_outside_the_views_are_json_for_the_api_and_pages_elsewhere(owner, base, monkeypatch):
    assert "no such route" in owner.get("nothing/", 404)["detail"]
    assert "<h1>Not found" in owner.client.get("/nothing/").content.decode()
    assert "host" in owner.client.get(f"/api/v1/{base}", headers={"Host": "a b"}).json()["detail"]
    monkeypatch.setattr(ProjectDetail, "get", lambda *_, **__: 1 / 0)
    owner.client.raise_request_exception = False
    assert "log" in owner.get(base, 500)["detail"]


def test_a_file_that_the_storage_lacks_gives_the_cause(owner, project):
    document = project.documents.first()
    project.documents.update(file="texts/lost")
    assert not ProjectStore(project.pk).has("texts/lost")
    assert "No such file" in owner.get(f"documents/{document.pk}/", 503)["detail"]


@given(VALUES, st.integers(0, DEEPEST_JSON + 2))
def test_json_is_read_as_it_was_written_down_to_the_limit(value, wrappings):
    def depth(value):
        if not isinstance(value, list | dict):
            return 0
        return 1 + max(map(depth, value.values() if isinstance(value, dict) else value), default=0)

    for _ in range(wrappings):
        value = [value]
    stream = io.BytesIO(json.dumps(value).encode())
    if depth(value) <= DEEPEST_JSON:
        assert JSONParser().parse(stream) == value
    else:
        with pytest.raises(ParseError):
            JSONParser().parse(stream)


@pytest.mark.parametrize(("content_type", "megabytes"), [(JSON, 2.5), ("multipart/form-data; boundary=a", 4)])
def test_endless_chunks_are_read_only_just_past_the_limit(content_type, megabytes, monkeypatch):
    monkeypatch.setenv("BILEX_MAX_FILE_MB", "3")
    measure = with_chunked_bodies(lambda environ, _: int(environ["CONTENT_LENGTH"]) / 2**20)
    with open("/dev/zero", "rb") as endless:
        environ = {"HTTP_TRANSFER_ENCODING": "chunked", "CONTENT_TYPE": content_type, "wsgi.input": endless}
        assert megabytes < measure(environ, None) < megabytes + 0.1
