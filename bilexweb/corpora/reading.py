"""The jobs that read uploaded files."""

import json
from typing import Any, NotRequired

from bilexweb.corpora import adding
from bilexweb.corpora.models import Resource
from bilexweb.jobs.kinds import Commit, Result
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release
from bilexweb.jobs.uploads import Upload, upload_kind
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from extraction.formats import documents
from extraction.formats.glossaries.dictionaries import read_dictionary
from extraction.formats.termbases.skos import read_thesaurus
from extraction.messages import Message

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
    """Adds each document of the file, except those that the project has already. A bilingual file fills both sides."""
    project = job.owning_project
    language = upload["language"]
    data = ProjectStore(project.pk).read(upload["file"])
    found = list(documents.read_documents(upload["name"], data, language, project.languages.other(language)))
    problems = [one for one in found if isinstance(one, Message)]
    readable = [one for one in found if not isinstance(one, Message)]
    files = adding.prepare(project, readable, upload.get("discourse", ""))
    return lambda: adding.add_documents(project, files, problems)


@upload_kind("read_resource")
def read_resource(job: Job, upload: ResourceUpload) -> Commit:
    """Adds a resource unless the project has it, or reads one again with the columns that a user chose."""
    project = job.owning_project
    store = ProjectStore(project.pk)
    read = _thesaurus if upload["resource_kind"] == Resource.Kind.THESAURUS else _pairs
    content, fields = read(project, upload, store.read(upload["file"]))
    data = json.dumps(content, ensure_ascii=False).encode()
    fields["file"] = store.add("resources", data)
    alike = project.resources.filter(kind=upload["resource_kind"], size=fields["size"])

    def commit() -> Result:
        if resource_id := upload.get("resource"):
            existing = project.resources.filter(pk=resource_id)
            release(project.key, [fields["file"], *existing.values_list("file", flat=True)])
            existing.update(**fields)
        elif twin := next((one for one in alike if store.get(one.file) == data), None):
            release(project.key, [fields["file"]])
            problem = documents.duplicate(upload["name"], twin.name)
            return {"resource": twin.pk, "added": 0, "duplicates": 1, "problems": [problem.to_json()]}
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
    """The same, for any list of pairs."""
    dictionary = read_dictionary(upload["name"], data, project.languages, upload.get("columns"))
    sample_step = 1 + (len(dictionary.pairs) - 1) // _SAMPLE_PAIRS
    return dictionary.pairs, {
        "size": len(dictionary.pairs),
        "preview": dictionary.preview,
        "sample": dictionary.pairs[::sample_step],
        "columns": dictionary.columns,
        "skipped": [message.to_json() for message in dictionary.skipped[:MOST_PROBLEMS]],
        "skipped_count": len(dictionary.skipped),
    }
