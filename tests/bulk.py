"""Makes a project large at little cost, for the tests and the benchmarks."""

import uuid

from bilexweb.common.postgres import analyse
from bilexweb.corpora.models import Document
from bilexweb.corpora.reading import read_documents
from bilexweb.jobs.models import Job


def add_documents(project, count):
    """The rows that so many uploads of one paragraph leave: documents and closed jobs. No text is stored."""
    documents, jobs = [], []
    for number in range(count):
        key = uuid.uuid4().hex
        fields = {"name": f"{key}.txt", "file": f"texts/{key}", "digest": key, "chunks": [key], "words": 50}
        documents.append(Document(project=project, language=project.languages[number % 2], **fields))
        payload = {"file": f"uploads/{key}", "name": f"{key}.txt"}
        jobs.append(Job(project=project, kind=read_documents.name, payload=payload, status=Job.Status.DONE))
    Document.objects.bulk_create(documents)
    Job.objects.bulk_create(jobs)
    analyse(Document, Job)
    return documents
