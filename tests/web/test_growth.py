"""Uploading, deleting and accepting stay cheap in a large project. benchmarks/ has the times."""

import cProfile
import pstats

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from bilexweb.corpora.files import token_files
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.models import StoredCorpus, Unit
from tests.bulk import add_documents
from tests.web.conftest import work

ROWS_READ = "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'corpora_document'"


def rows_read():
    with connection.cursor() as cursor:
        cursor.execute(ROWS_READ)
        return cursor.fetchone()[0]


def cost(action):
    """The queries, the Python calls and the documents that Postgres reads, for a request and its jobs."""
    before = rows_read()
    with CaptureQueriesContext(connection) as queries, cProfile.Profile() as profile:
        action()
        work()
    return len(queries), pstats.Stats(profile).total_calls, rows_read() - before


def test_uploading_and_deleting_cost_the_same_among_more_documents(owner, base, project):
    def upload():
        assert owner.upload(f"{base}documents/", "a.txt", "Le repas est bon.", language="fr")["result"]["added"] == 1

    def delete():
        owner.send("delete", f"documents/{project.documents.get(name='a.txt').pk}/")

    upload()  # loads what is loaded once
    delete()
    work()
    uploads, deletions = [], []
    for count in (300, 2700):
        add_documents(project, count)
        uploads.append(cost(upload))
        deletions.append(cost(delete))
    for (queries, calls, _), (later_queries, later_calls, _) in (uploads, deletions):
        assert later_queries == queries
        assert later_calls == pytest.approx(calls, abs=1000)  # one for each added document would be 2,700
    assert uploads[1][2] < 10


def test_tagged_text_goes_with_the_last_document_that_has_it(owner, project):
    store = ProjectStore(project.pk)
    twins = add_documents(project, 2)
    project.documents.filter(pk__in=[one.pk for one in twins]).update(language="fr", chunks=["shared"])
    (name,) = token_files(project.documents.filter(pk=twins[0].pk))
    store.put(name, b"tokens")
    for document, is_kept in zip(twins, (True, False), strict=True):
        owner.send("delete", f"documents/{document.pk}/")
        work()
        assert store.has(name) == is_kept


def test_no_spelling_is_left_pending_in_its_index(project):
    """While some are, Postgres reads every unit to accept a translation that the documents lack."""
    side = StoredCorpus.objects.create(project=project, name="new")
    units = [
        Unit(side=side, key=key, spellings=[key], frequency=1, forms=[], variants=[], examples=[]) for key in "abc"
    ]

    def pending_pages():
        with connection.cursor() as cursor:
            cursor.execute("SELECT gin_clean_pending_list('unit_spellings')")
            return cursor.fetchone()[0]

    Unit.objects.bulk_create(units[:1])
    assert pending_pages() == 0
    with connection.cursor() as cursor:  # the control, with Postgres's default
        cursor.execute("ALTER INDEX unit_spellings SET (fastupdate = on)")
    Unit.objects.bulk_create(units[1:])
    assert pending_pages() > 0
