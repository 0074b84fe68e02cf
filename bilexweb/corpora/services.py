from django.db import transaction
from django.db.models import F, QuerySet

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.files import token_files
from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.removal import release
from bilexweb.projects.models import Project
from extraction.formats.documents import duplicate
from extraction.messages import InputError


@transaction.atomic
def change_documents(project: Project, documents: QuerySet[Document], changes: dict[str, str]) -> None:
    """Sets the documents' language or discourse. Setting the language, even to what it is, settles a doubt about it.

    A bilingual file keeps its sentence pairs: its two sides change places, and share their discourse.
    """
    lock(Lock.PROJECT, project.pk)
    if "discourse" in changes:
        (documents | _other_sides(project, documents)).update(discourse=changes["discourse"])
    if language := changes.get("language"):
        moved = documents.exclude(language=language)
        in_the_way = _other_sides(project, moved).filter(language=language).exclude(pk__in=documents)
        # A side that alone is in doubt gives no pairs, and says nothing against the other side.
        doubted = moved.exclude(suspected_language="").values("file_id")
        _move(
            project, in_the_way.exclude(suspected_language="", file_id__in=doubted), project.languages.other(language)
        )
        _move(project, documents, language)


def _other_sides(project: Project, documents: QuerySet[Document]) -> QuerySet[Document]:
    """The other side of each bilingual file among the documents, unless an owner has unpaired it."""
    unpaired = project.pair_corrections.filter(is_paired=False, source=F("target")).values("source")
    file_ids = documents.exclude(file_id="").exclude(file_id__in=unpaired).values("file_id")
    return project.documents.filter(file_id__in=file_ids).exclude(pk__in=documents)


def _move(project: Project, documents: QuerySet[Document], language: str) -> None:
    for document in documents.exclude(language=language):
        twins = project.documents.filter(language=language, digest=document.digest)
        if document.file_id:  # another memory may share this side
            twins = twins.filter(file_id__in=["", document.file_id])
        if twin := twins.first():
            message = duplicate(document.name, twin.name)
            raise InputError(message.template, **message.values)
    documents.update(language=language, suspected_language="")


@transaction.atomic
def delete_documents(project: Project, documents: QuerySet[Document]) -> None:
    """The other side of a bilingual file stays, as ordinary text until the file is uploaded again."""
    lock(Lock.PROJECT, project.pk)
    files = [name for names in documents.values_list("file", "segments") for name in names if name]
    release(project.key, [*files, *token_files(documents)])
    documents.delete()


@transaction.atomic
def delete_resource(resource: Resource) -> None:
    lock(Lock.PROJECT, resource.project_id)
    release(resource.project.key, [resource.file, resource.original])
    resource.delete()
