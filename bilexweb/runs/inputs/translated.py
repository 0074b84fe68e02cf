"""A run's translated text: from its inputs to its task's sentence pairs, and on to the corpus page."""

from bilexweb.corpora.segments import load_segments
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs.stored import DocumentInput, Inputs, as_pairs
from bilexweb.runs.models import Run
from extraction import pipeline
from extraction.alignment.task import Task
from extraction.formats.documents.document import digest_of
from extraction.translated.sentence_pairs import Corrections, DocumentInfo, DocumentPair


def with_sentence_pairs(task: Task, inputs: Inputs, store: ProjectStore) -> Task:
    """The task with its sentence pairs, which are found now if they are not in the storage."""
    source, target = ([_info(document, store) for document in side["documents"]] for side in inputs.sides)
    corrections = Corrections(forced=as_pairs(inputs.paired), forbidden=as_pairs(inputs.unpaired))
    return pipeline.with_sentence_pairs(task, source, target, corrections)


def _info(document: DocumentInput, store: ProjectStore) -> DocumentInfo:
    """Named by `Document.key`, since two memories may share a side and so a digest."""
    file_id = document.get("file_id", "")
    key = file_id or document.get("digest") or digest_of(store.read(document["file"]).decode())
    return DocumentInfo(key, file_id, load_segments(store, document.get("segments", "")))


def current_document_pairs(project: Project) -> list[DocumentPair]:
    """Those that the current run took its sentence pairs from."""
    rows = Run.objects.filter(project=project).published().values_list("document_pairs", flat=True).first()
    return [DocumentPair(*row) for row in rows or ()]
