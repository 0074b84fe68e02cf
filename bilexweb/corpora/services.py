from django.db import transaction
from django.db.models import QuerySet

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.files import token_files
from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.removal import release
from bilexweb.projects.models import Project
from extraction.formats.documents import duplicate
from extraction.messages import InputError


@transaction.atomic
def change_documents(project: Project, documents: QuerySet[Document], changes: dict[str, str]) -> None:
    """Sets the documents' language or discourse. Setting the language, even to what it is, settles a doubt about it."""
    lock(Lock.PROJECT, project.pk)
    if language := changes.get("language"):
        changes = changes | {"suspected_language": ""}
        for document in documents.exclude(language=language):
            twins = project.documents.filter(language=language, digest=document.digest)
            if document.file_id:  # another memory may share this side
                twins = twins.filter(file_id__in=["", document.file_id])
            if twin := twins.first():
                message = duplicate(document.name, twin.name)
                raise InputError(message.template, **message.values)
    documents.update(**changes)


@transaction.atomic
def delete_documents(project: Project, documents: QuerySet[Document]) -> None:
    """The other side of a bilingual file stays, as ordinary text until the file is uploaded again."""
    lock(Lock.PROJECT, project.pk)
    files = [name for names in documents.values_list("file", "segments") for name in names if name]
    release(project.pk, [*files, *token_files(documents)])
    documents.delete()


@transaction.atomic
def delete_resource(resource: Resource) -> None:
    lock(Lock.PROJECT, resource.project_id)
    release(resource.project_id, [resource.file, resource.original])
    resource.delete()
