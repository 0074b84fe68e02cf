"""The stages of a run. The command line and the workers both go through these.

Each stage keeps its result in a store, so that the next can run in another process.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from extraction.alignment.combined.precompute import main_terms
from extraction.alignment.combined.ranker import Combined
from extraction.alignment.method import Candidate, Method
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.task import Task
from extraction.languages import get_language
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message
from extraction.models.encoder import Encoder
from extraction.spelling import squash
from extraction.store import Record, cached, name_for
from extraction.suggestions.lists import SuggestionList
from extraction.terms.index import TermIndex
from extraction.terms.phrases import look_up
from extraction.terms.term import Term
from extraction.terms.termhood.subject import judged_units
from extraction.translated.evidence import Counted, Evidence, evidence
from extraction.translated.finding import Corpus, find_sentence_pairs
from extraction.translated.sentence_pairs import UNCORRECTED, Corrections, DocumentInfo, SentencePairs
from extraction.values import Floats

TERMS_PER_BLOCK = 250
_CUTOFF = 0.21  # the termhood where precision and recall balance


def load_models(languages: LanguagePair, encoder: Encoder | None) -> None:
    """Loads what a run will need whatever its documents, for a process that has time now, or is about to fork."""
    for code in languages:
        _ = get_language(code).general_frequencies
    if encoder and languages.source in encoder.languages:
        encoder.encode(["a"])


def sentence_pairs(
    task: Task, source: Sequence[DocumentInfo], target: Sequence[DocumentInfo], corrections: Corrections = UNCORRECTED
) -> SentencePairs:
    """Those of the task's corpora, from the store if they are there. Documents come in the order of their index."""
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


@dataclass(frozen=True)
class Selection:
    terms: Sequence[Term]  # to translate, in order
    requested: Mapping[str, Term]  # by the text that was asked for
    absent: Sequence[str]


def listed_terms(index: TermIndex, termhood: Floats) -> list[int]:
    """The units that are worth a place in a term list, best first."""
    ranked = index.ranked(termhood).tolist()
    # A short text has few sure terms, yet its best ones are still worth seeing.
    return ranked[: max(int((termhood > _CUTOFF).sum()), min(len(ranked) // 10, 100), 20)]


def select_terms(
    source: TermIndex,
    count: int,
    requested: Iterable[str] = (),
    stop: Iterable[str] = (),
    termhood: Floats | None = None,
) -> Selection:
    """The best `count` terms outside the stop list, and then those asked for. `termhood` replaces the index's own."""
    stopped = {source.find(text) for text in stop}
    # Two units may differ by no more than a hyphen, and then share their decisions.
    ranked = source.ranked(termhood).tolist()
    distinct = (unit for unit in ranked if source.spellings[squash(source.texts[unit])] == unit)
    best = source.terms(islice((unit for unit in distinct if unit not in stopped), count))
    found = {text: look_up(source, text) for text in requested}
    present = {text: term for text, term in found.items() if term}
    absent = tuple(text for text in found if text not in present)
    return Selection(tuple(dict.fromkeys([*best, *present.values()])), present, absent)


def absent_term(text: str, code: str) -> Message:
    return Message("“{term}” is absent from the {language} documents.", term=text, language=get_language(code).name)


def check_dictionaries(task: Task, decisions: Decisions = UNDECIDED) -> list[Message]:
    """Names each dictionary that matches nothing. That stops a method which can do nothing without one."""
    matching = set(task.listed.links.values())
    unused = [
        Message("None of its pairs occurs in both sides' documents. Check its languages and columns.", file=name)
        for name, pairs in task.knowledge.dictionaries.items()
        if name not in matching and not task.locate({name: pairs}).links
    ]
    needs_one = task.options.method in ("direct", "interlingual", "centroid", "metasearch", "compositional")
    if unused and needs_one and not task.known_links(decisions):
        raise InputError(unused[0].template, **unused[0].values)
    return unused


def describe_suggestions(method: Method, lists: Sequence[SuggestionList], terms: Sequence[Term]) -> list[Message]:
    """For each list that the method was built with: how many of these terms it covers, and how far it is trusted."""
    if not isinstance(method, Combined):
        return [Message("Only the combined method uses suggestions.", file=listed.name) for listed in lists]
    notes = []
    for located, trust in method.model.suggestions:
        name, covered = located.listed.name, sum(bool(located.rows_of(term)) for term in terms)
        if covered:
            figures = {"covered": covered, "terms": len(terms), "trust": round(100 * trust)}
            notes.append(
                Message("Suggestions for {covered} of {terms} terms, trusted at {trust}%.", file=name, **figures)
            )
        else:
            notes.append(Message("It suggests nothing for these terms. Check its languages and columns.", file=name))
    return notes


def texts_to_encode(task: Task, chooses_terms: bool = True) -> set[str]:
    """What a run is sure to ask of the encoder, for `Encodings.store_shard`. Not `chooses_terms` if they are given."""
    source, options = task.source, task.options
    is_combined = options.method == "combined" and task.encoder
    units = []
    if chooses_terms and task.encodings and task.encodings.knows(source.code):
        units += judged_units(source, source.termhood).tolist()
    if is_combined:
        units += np.concatenate(main_terms(source)).tolist()
    targets = task.pool.tolist() if is_combined or options.method == "encoder" else []
    return {source.texts[unit] for unit in units} | {task.target.texts[unit] for unit in targets}


def in_blocks(terms: Sequence[Term]) -> list[Sequence[Term]]:
    """The terms in blocks for workers to rank. Words come first, since a worker keeps them for its phrases."""
    ordered = sorted(terms, key=lambda term: term.length > 1)
    return [ordered[start : start + TERMS_PER_BLOCK] for start in range(0, len(ordered), TERMS_PER_BLOCK)]


def rank_terms(method: Method, terms: Sequence[Term]) -> Iterator[tuple[Term, list[Candidate]]]:
    """Each term with its candidates, best first."""
    return zip(terms, method.rank(terms), strict=True)


def attested_candidates(method: Method, terms: Sequence[Term]) -> list[list[str]]:
    """For each term, the texts of those of its candidates that the target corpus has, best first."""
    return [[one.text for one in candidates if one.is_attested] for candidates in method.rank(terms)]


def pair_evidence(task: Task, sources: Sequence[Term], candidates: Sequence[Sequence[Term]]) -> Iterator[Evidence]:
    """What the sentence pairs say of each source term and its candidates, which come best first."""
    if not task.sentence_pairs:
        return (Evidence(0, tuple(Counted(term, 0, ()) for term in terms), ()) for terms in candidates)
    return evidence(task.bitext, sources, candidates)
