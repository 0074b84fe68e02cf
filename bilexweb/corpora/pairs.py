"""Which documents translate each other: the sides of bilingual files, what a run found, and what owners corrected."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from django.db import transaction

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.models import Document
from bilexweb.projects.models import Project
from extraction.languages import get_language
from extraction.messages import InputError
from extraction.translated.sentence_pairs import DocumentPair

# The pairs that the current run used. Each names its documents by `Document.key`.
PairsOf = Callable[[Project], Sequence[DocumentPair]]

_LOADED = ("name", "language", "digest", "file_id", "words", "sentence_pairs")


class Correction(StrEnum):
    PAIRED = "paired"
    UNPAIRED = "unpaired"
    NONE = ""


@dataclass(frozen=True)
class PairedDocuments:
    """Two of today's documents. Unless an owner unpaired them, they count as translations of each other."""

    source: Document
    target: Document
    correction: Correction
    aligned: DocumentPair | None  # by the current run

    @property
    def is_file(self) -> bool:
        return _are_one_file(self.source, self.target)

    @property
    def is_used(self) -> bool:
        return self.correction != Correction.UNPAIRED

    @property
    def sentence_pairs(self) -> int | None:
        """None until a run has aligned them."""
        if not self.is_used:
            return 0
        if self.is_file:
            return self.source.sentence_pairs
        return self.aligned.sentence_pairs if self.aligned else None

    @property
    def shares(self) -> tuple[float, float] | None:
        """Of each document's sentences, those that are in a pair."""
        return (self.aligned.source_share, self.aligned.target_share) if self.aligned and self.is_used else None


def document_pairs(project: Project, of_run: Sequence[DocumentPair]) -> list[PairedDocuments]:
    """Bilingual files come first, and then the pairs that are least aligned, as those are the likeliest to be wrong."""
    aligned = {(pair.source, pair.target): pair for pair in of_run}
    corrections = {
        (source, target): Correction.PAIRED if is_paired else Correction.UNPAIRED
        for source, target, is_paired in project.pair_corrections.values_list("source", "target", "is_paired")
    }
    documents = Document.objects.filter(project=project, suspected_language="").only(*_LOADED).order_by()
    if not aligned and not corrections:
        documents = documents.exclude(file_id="")
    sources, targets = ({one.key: one for one in documents if one.language == code} for code in project.languages)

    files = {(key, key) for key, document in sources.items() if document.file_id and key in targets}
    taken = {key for key, _ in files if corrections.get((key, key)) != Correction.UNPAIRED}
    found = {keys for keys, pair in aligned.items() if pair.origin == "found"}
    others = {keys for keys in found | set(corrections) if taken.isdisjoint(keys)}
    pairs = []
    for keys in files | others:
        source, target = sources.get(keys[0]), targets.get(keys[1])
        if source and target:
            pairs.append(PairedDocuments(source, target, corrections.get(keys, Correction.NONE), aligned.get(keys)))
    return sorted(pairs, key=_place)


def _place(pair: PairedDocuments) -> tuple[bool, float, str, int, int]:
    share = max(pair.aligned.source_share, pair.aligned.target_share) if pair.aligned and not pair.is_file else 0
    return not pair.is_file, share, pair.source.name, pair.source.pk, pair.target.pk


def translated_words(pairs: Sequence[PairedDocuments]) -> float:
    """About how many of the source side's words have their translation in the project."""
    words = 0.0
    for pair in pairs:
        if pair.shares:
            words += pair.source.words * pair.shares[0]
        elif pair.is_used:
            words += pair.source.words
    return words


@transaction.atomic
def correct_pair(project: Project, source_id: int, target_id: int, correction: Correction) -> None:
    """Records that two documents do or do not translate each other, or leaves it to the runs again."""
    lock(Lock.PROJECT, project.pk)
    source = _document(project, source_id, project.source_language)
    target = _document(project, target_id, project.target_language)
    is_paired = correction == Correction.PAIRED
    if correction == Correction.NONE or (is_paired and _are_one_file(source, target)):
        project.pair_corrections.filter(source=source.key, target=target.key).delete()
        return
    if is_paired:
        _check_free(project, source)
        _check_free(project, target)
    project.pair_corrections.update_or_create(source=source.key, target=target.key, defaults={"is_paired": is_paired})


def _are_one_file(source: Document, target: Document) -> bool:
    return bool(source.file_id) and source.file_id == target.file_id


def _document(project: Project, document_id: int, code: str) -> Document:
    document = project.documents.filter(pk=document_id, language=code).defer("chunks").first()
    if document is None:
        raise InputError("The {language} side has no document {id}.", language=get_language(code).name, id=document_id)
    if document.suspected_language:
        raise InputError("It seems to be in another language. Move or keep it first.", file=document.name)
    return document


def _check_free(project: Project, document: Document) -> None:
    """Raises InputError for a side of a bilingual file, whose sentences have their translations already."""
    if not document.file_id:
        return
    other_side = project.documents.filter(file_id=document.file_id, suspected_language="").exclude(
        language=document.language
    )
    unpaired = project.pair_corrections.filter(source=document.key, target=document.key, is_paired=False)
    if other_side.exists() and not unpaired.exists():
        raise InputError("It is one side of a bilingual file. Unpair its two sides first.", file=document.name)
