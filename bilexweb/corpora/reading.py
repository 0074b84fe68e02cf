"""The jobs that read uploaded files."""

import json
from typing import Any, NotRequired

from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.kinds import Commit, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats import documents
from extraction.formats.dictionaries import read_dictionary
from extraction.formats.skos import read_thesaurus
from extraction.messages import Message
from extraction.tokens import chunks, digest

MOST_PROBLEMS = 200
_SAMPLE_PAIRS = 8


class DocumentUpload(Upload):
    language: str
    discourse: NotRequired[str]


class ResourceUpload(Upload):
    resource_kind: str
    columns: NotRequired[tuple[int, int] | None]  # of the source and the target, from 0
    resource: NotRequired[int]  # to read again, in place of adding one


@upload_kind("read_documents")
def read_documents(job: Job, upload: DocumentUpload) -> Commit:
    """Adds each document of the file, except those that the project has already."""
    project = job.owner
    store = ProjectStore(project.pk)
    language = upload["language"]
    data = store.read(upload["file"])
    problems, found = [], []
    for read in documents.read_documents(upload["name"], data, language, project.other_language(language)):
        if isinstance(read, Message):
            problems.append(read)
            continue
        problems.extend(read.warnings)
        found.append(
            Document(
                project=project,
                name=read.name.replace("\x00", ""),
                language=read.language,
                seems=read.seems or "",
                discourse=upload.get("discourse", ""),
                file=store.add("texts", read.text.encode()),
                digest=read.digest,
                chunks=[digest(chunk) for _, chunk in chunks(read.text)],
                words=read.words,
            )
        )
    return lambda: _add_documents(project, found, problems)


def _add_documents(project: Project, found: list[Document], problems: list[Message]) -> Result:
    digests = [document.digest for document in found]
    twins = project.documents.filter(language__in=project.languages, digest__in=digests)
    names = {(code, key): name for code, key, name in twins.values_list("language", "digest", "name")}
    added, duplicates = [], []
    for document in found:
        if original := names.get((document.language, document.digest)):
            problems.append(documents.duplicate(document.name, original))
            duplicates.append(document)
            continue
        names[document.language, document.digest] = document.name
        added.append(document)
        if document.seems:
            problems.append(documents.wrong_language(document.name, document.language, document.seems))
    Document.objects.bulk_create(added)
    if duplicates:
        release(project.pk, [document.file for document in duplicates])
    return {
        "added": len(added),
        "duplicates": len(duplicates),
        "documents": [document.pk for document in added],
        "problems": [problem.to_json() for problem in problems],
    }


@upload_kind("read_resource")
def read_resource(job: Job, upload: ResourceUpload) -> Commit:
    """Adds a resource, or reads one again with the columns that a user chose."""
    project = job.owner
    store = ProjectStore(project.pk)
    read = _thesaurus if upload["resource_kind"] == Resource.Kind.THESAURUS else _pairs
    content, fields = read(project, upload, store.read(upload["file"]))
    fields["file"] = store.add("resources", json.dumps(content, ensure_ascii=False).encode())

    def commit() -> Result:
        if resource_id := upload.get("resource"):
            existing = project.resources.filter(pk=resource_id)
            release(project.pk, [fields["file"], *existing.values_list("file", flat=True)])
            existing.update(**fields)
        else:
            resource_id = project.resources.create(
                kind=upload["resource_kind"], name=upload["name"], original=upload["file"], **fields
            ).pk
        return {"resource": resource_id, "added": fields["size"], "problems": fields.get("skipped", [])}

    return commit


def _thesaurus(project: Project, upload: ResourceUpload, data: bytes) -> tuple[object, dict[str, Any]]:
    """What to store as JSON, and the fields of the Resource."""
    thesaurus = read_thesaurus(upload["name"], data)
    return vars(thesaurus), {"size": len(thesaurus.labels)}


def _pairs(project: Project, upload: ResourceUpload, data: bytes) -> tuple[object, dict[str, Any]]:
    """The same, for a dictionary or a reference list."""
    dictionary = read_dictionary(upload["name"], data, *project.languages, upload.get("columns"))
    sample_step = 1 + (len(dictionary.pairs) - 1) // _SAMPLE_PAIRS
    return dictionary.pairs, {
        "size": len(dictionary.pairs),
        "preview": dictionary.preview,
        "sample": dictionary.pairs[::sample_step],
        "columns": dictionary.columns,
        "skipped": [message.to_json() for message in dictionary.skipped[:MOST_PROBLEMS]],
        "skipped_count": len(dictionary.skipped),
    }
