"""What the combined method needs before it is trained. Each step is stored, and may be done by another worker."""

import zlib
from collections.abc import Callable, Mapping

import numpy as np
from rapidfuzz.distance import Indel
from scipy import sparse

from extraction.alignment.cognate import Cognate, comparable
from extraction.alignment.combined.coverage import Segments
from extraction.alignment.contexts import Contexts
from extraction.alignment.pairs import Link, Pair
from extraction.alignment.parts import target_parts
from extraction.alignment.rewriting import Rewriter
from extraction.alignment.task import Task
from extraction.alignment.transducer import FEWEST_PAIRS
from extraction.store import Record, cached, name_for
from extraction.terms.index import TermIndex
from extraction.tokens import Integers
from extraction.values import once

_MOST_WORDS = 3500
_MOST_PHRASES = 1500
_MOST_EXAMPLES = 300
_MOST_SPELLING_PAIRS = 1000
_WINDOW = 3


def main_terms(source: TermIndex) -> tuple[Integers, Integers]:
    """The units of the words and of the phrases that are translated first, so that every term can lean on them."""
    use = source.incidence(source.pieces).T @ source.frequency + source.frequency
    words = np.flatnonzero(source.length == 1)
    merit = use[words] * (0.1 + source.termhood[words])
    words = words[np.argsort(-merit, kind="stable")[:_MOST_WORDS]]
    ranked = source.ranked()
    phrases = ranked[source.length[ranked] > 1][:_MOST_PHRASES]
    return np.sort(words), np.sort(phrases)


def training_examples(task: Task) -> list[int]:
    """The units of the dictionary's most term-like headwords that both corpora use enough to judge."""
    source, target = task.source, task.target
    usable = {
        ours for ours, theirs in task.listed.links if source.frequency[ours] >= 5 and target.frequency[theirs] >= 3
    }
    best_first = sorted(usable, key=lambda unit: (-source.termhood[unit], unit))
    return sorted(best_first[:_MOST_EXAMPLES])


@once
def source_contexts(task: Task) -> Contexts:
    return Contexts(task.source, "log-likelihood", _WINDOW)


@once
def target_contexts(task: Task) -> Contexts:
    return Contexts(task.target, "log-likelihood", _WINDOW)


@once
def rewritten_words(task: Task) -> Mapping[int, str]:
    """Each main word as the dictionary's cognates and loan words suggest that the target language spells it."""
    name = name_for("models", "rewritten", task.fingerprint)
    return dict(cached(task.store, name, lambda: {"words": _rewrite(task)})["words"])


def _rewrite(task: Task) -> list[tuple[int, str]]:
    pairs = _spelling_pairs(task)
    if len(pairs) < FEWEST_PAIRS:
        return []
    source = task.source
    words = main_terms(source)[0].tolist()
    spellings = [comparable(source.texts[word], source.language, task.across_scripts) for word in words]
    return list(zip(words, Rewriter(pairs).likeliest(spellings), strict=True))


def _spelling_pairs(task: Task) -> list[Pair]:
    """An even sample of the dictionary's pairs that are spelled alike, without the training examples."""
    source, target = task.source, task.target
    hidden = set(training_examples(task))
    entries = {pair for pair in task.knowledge.pairs() if "".join(pair).isalpha()}
    pairs = []
    for ours, theirs in sorted(entries, key=lambda pair: (zlib.crc32("\t".join(pair).encode()), pair)):
        spelling = comparable(ours, source.language, task.across_scripts)
        translation = comparable(theirs, target.language, task.across_scripts)
        is_alike = len(spelling) > 3 and Indel.normalized_similarity(spelling, translation) >= 0.6
        if is_alike and source.find(ours) not in hidden:
            pairs.append((spelling, translation))
        if len(pairs) == _MOST_SPELLING_PAIRS:
            break
    return pairs


@once
def _pool(task: Task) -> Record:
    def describe() -> Record:
        # Raw log-likelihood lets one or two contexts decide a cosine; its logarithm does far better.
        vectors = target_contexts(task).vectors(task.pool_terms).log1p()
        return {"vectors": vectors, **vars(Segments.of(target_parts(task), task.pool_terms, whole=True))}

    return cached(task.store, name_for("models", "pool", task.target.name), describe)


def pool_contexts(task: Task) -> sparse.csr_array:
    """Shape (pool, target units)."""
    return _pool(task)["vectors"]


def pool_segments(task: Task) -> Segments:
    return Segments(**{name: array for name, array in _pool(task).items() if name != "vectors"})


@once
def close_cognates(task: Task) -> frozenset[Link]:
    name = name_for("models", "cognates", task.source.name, task.target.name)
    record = cached(task.store, name, lambda: {"links": sorted(Cognate(task).close_links())})
    return frozenset((source, target) for source, target in record["links"])


STEPS: dict[str, Callable[[Task], object]] = {"rewritten": rewritten_words, "pool": _pool, "cognates": close_cognates}
