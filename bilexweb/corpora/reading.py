"""The jobs that read uploaded files."""

import json
from typing import Any

from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.projects.files import release
from bilexweb.projects.storage import ProjectStore
from extraction.formats import documents
from extraction.formats.dictionaries import read_dictionary
from extraction.formats.skos import read_thesaurus
from extraction.messages import Message
from extraction.tokens import chunks, digest

MOST_PROBLEMS = 200
_SAMPLE_PAIRS = 8


def read_documents(job: Job) -> Commit:
    project, given = job.owner, job.payload
    store = ProjectStore(project.pk)
    other_side = next(code for code in project.languages if code != given["language"])
    problems, found = [], []
    for read in documents.read_documents(given["name"], store.read(given["file"]), given["language"], other_side):
        if isinstance(read, Message):
            problems.append(read)
            continue
        found.append(
            Document(
                project=project,
                name=read.name.replace("\x00", ""),
                language=read.language,
                seems=read.seems or "",
                discourse=given.get("discourse", ""),
                file=store.add("texts", read.text.encode()),
                digest=read.digest,
                chunks=[digest(chunk) for _, chunk in chunks(read.text)],
                words=read.words,
            )
        )

    def commit() -> dict[str, Any]:
        names = {(code, key): name for code, key, name in project.documents.values_list("language", "digest", "name")}
        added = []
        for document in found:
            if original := names.get((document.language, document.digest)):
                problems.append(documents.duplicate(document.name, original))
                continue
            names[document.language, document.digest] = document.name
            added.append(document)
            if document.seems:
                problems.append(documents.wrong_language(document.name, document.language, document.seems))
        Document.objects.bulk_create(added)
        if len(added) < len(found):
            release(project.pk, (document.file for document in found))
        ids = [document.pk for document in added]
        return {
            "added": len(added),
            "duplicates": len(found) - len(added),
            "documents": ids,
            "problems": [problem.to_json() for problem in problems],
        }

    return commit


def read_resource(job: Job) -> Commit:
    """Also reads a resource again, if the payload names one, with the columns that a user chose."""
    project, given = job.owner, job.payload
    store = ProjectStore(project.pk)
    data = store.read(given["file"])
    content: object
    if given["resource_kind"] == Resource.Kind.THESAURUS:
        thesaurus = read_thesaurus(given["name"], data)
        content, fields = vars(thesaurus), dict[str, Any](size=len(thesaurus.labels))
    else:
        dictionary = read_dictionary(given["name"], data, *project.languages, given.get("columns"))
        content = dictionary.pairs
        fields = {
            "size": len(dictionary.pairs),
            "preview": dictionary.preview,
            "sample": dictionary.pairs[:: 1 + (len(dictionary.pairs) - 1) // _SAMPLE_PAIRS],
            "columns": dictionary.columns,
            "skipped": [message.to_json() for message in dictionary.skipped[:MOST_PROBLEMS]],
            "skipped_count": len(dictionary.skipped),
        }
    fields["file"] = store.add("resources", json.dumps(content, ensure_ascii=False).encode())

    def commit() -> dict[str, Any]:
        if resource_id := given.get("resource"):
            existing = project.resources.filter(pk=resource_id)
            release(project.pk, [fields["file"], *existing.values_list("file", flat=True)])
            existing.update(**fields)
        else:
            resource_id = project.resources.create(
                kind=given["resource_kind"], name=given["name"], original=given["file"], **fields
            ).pk
        return {"resource": resource_id, "added": fields["size"], "problems": fields.get("skipped", [])}

    return commit
