"""A task's sentence pairs, and what they say about its terms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from extraction.alignment.task import Task
from extraction.store import Record, cached, name_for
from extraction.terms.term import Term
from extraction.translated.evidence import Counted, Evidence, evidence
from extraction.translated.finding import Corpus, find_sentence_pairs
from extraction.translated.sentence_pairs import UNCORRECTED, Corrections, DocumentInfo, SentencePairs


def sentence_pairs(
    task: Task, source: Sequence[DocumentInfo], target: Sequence[DocumentInfo], corrections: Corrections = UNCORRECTED
) -> SentencePairs:
    """The sentence pairs of the task's corpora, from the store if it has them. Documents are in index order."""
    encode = task.encode if task.encoder else None
    encoder = task.encoder.fingerprint if task.encoder else None
    inputs = task.source.name, task.target.name, task.knowledge.dictionaries, source, target
    name = name_for("models", "sentence pairs", *inputs, [sorted(pairs) for pairs in corrections], encoder)

    def find() -> Record:
        corpora = Corpus(task.source, source), Corpus(task.target, target)
        return find_sentence_pairs(name, corpora, corrections, task.listed.links, encode).to_record()

    return SentencePairs.from_record(cached(task.store, name, find))


def with_sentence_pairs(
    task: Task, source: Sequence[DocumentInfo], target: Sequence[DocumentInfo], corrections: Corrections = UNCORRECTED
) -> Task:
    """The task with its `sentence_pairs`."""
    found = sentence_pairs(task, source, target, corrections)
    return replace(task, sentence_pairs=found) if found.documents else task


def pair_evidence(task: Task, sources: Sequence[Term], candidates: Sequence[Sequence[Term]]) -> Iterator[Evidence]:
    """What the sentence pairs say of each source term and its candidates, which come best first."""
    if not task.sentence_pairs:
        return (Evidence(0, tuple(Counted(term, 0, ()) for term in terms), ()) for terms in candidates)
    return evidence(task.bitext, sources, candidates)
