"""The sample project. Its files go through the same jobs as anyone's."""

from dataclasses import asdict
from pathlib import Path

from django.contrib.auth.models import User
from django.db import connection, transaction

from bilexweb.corpora.models import Resource
from bilexweb.corpora.reading import DocumentUpload, ResourceUpload, read_documents, read_resource
from bilexweb.jobs.queue import enqueue
from bilexweb.jobs.uploads import store_upload
from bilexweb.projects.models import Project
from bilexweb.projects.services import create_project
from bilexweb.runs.execution import lifecycle
from extraction.alignment.options import Options

SAMPLES = Path(__file__).parent / "samples"
_DESCRIPTION = (
    "The documents and the dictionary are model-written samples for trying Bilex. They are not medical advice."
)


@transaction.atomic
def load_demo() -> None:
    """Adds the sample project and starts its run, but only in an installation that has never had a project."""
    if _has_had_a_project():
        return
    owners = User.objects.filter(is_superuser=True)
    project = create_project(
        owners, name="Diabetes and diet (sample)", description=_DESCRIPTION, source_language="fr", target_language="en"
    )
    for code in project.languages:
        for path in sorted((SAMPLES / code).glob("*.txt")):
            upload = store_upload(project, path.name, path.read_bytes())
            discourse = path.name.partition("-")[0]
            enqueue(read_documents, project, DocumentUpload(**upload, language=code, discourse=discourse))
    upload = store_upload(project, "sample-dictionary.tsv", (SAMPLES / "dictionary.tsv").read_bytes())
    enqueue(read_resource, project, ResourceUpload(**upload, resource_kind=Resource.Kind.DICTIONARY))
    lifecycle.start(project, None, options=asdict(Options(term_count=500)))


def _has_had_a_project() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id')::regclass)", [Project._meta.db_table]
        )
        return cursor.fetchone()[0] is not None
