"""Giving a project the source documents of another, so that nothing is uploaded or tagged twice."""

from collections.abc import Callable, Iterable

from bilexweb.corpora.files import token_files
from bilexweb.corpora.models import Document
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore

_COPIED = ("name", "language", "suspected_language", "discourse", "file", "digest", "chunks", "words", "warnings")


def copy_source_documents(origin: Project, project: Project, computed: Iterable[str]) -> Callable[[], None]:
    """Copies their texts and tokens, and these `computed` files. The result adds the documents, in a job's commit.

    The source side of a bilingual file becomes an ordinary document, as its other side stays behind.
    """
    documents = origin.documents.filter(language=origin.source_language)
    rows = {row["digest"]: row for row in documents.values(*_COPIED)}
    theirs, ours = ProjectStore(origin.pk), ProjectStore(project.pk)
    copied = set()
    for name in [*(row["file"] for row in rows.values()), *token_files(documents), *computed]:
        if file := theirs.open(name):  # or else it was never computed, or has just been deleted
            with file:
                ours.put(name, file)
            copied.add(name)

    def add() -> None:
        there = set(project.documents.filter(language=origin.source_language).values_list("digest", flat=True))
        new = [row for digest, row in rows.items() if row["file"] in copied and digest not in there]
        Document.objects.bulk_create(Document(project=project, **row) for row in new)

    return add
