"""What the combined method needs before it learns. Each chore is stored, and may be done by another worker."""

import zlib
from collections.abc import Callable

import numpy as np
from rapidfuzz.distance import Indel

from extraction.alignment.cognate import Cognate, comparable
from extraction.alignment.combined.coverage import Segments
from extraction.alignment.contexts import Contexts
from extraction.alignment.parts import Parts
from extraction.alignment.rewriting import Rewriter
from extraction.alignment.task import Task
from extraction.alignment.transducer import FEWEST_PAIRS
from extraction.store import Record, cached, name_for
from extraction.terms.index import TermIndex
from extraction.tokens import Integers

_MOST_WORDS = 3500
_MOST_PHRASES = 1500
_MOST_EXAMPLES = 300
_MOST_SPELLING_PAIRS = 1000
_WINDOW = 3


def survey(source: TermIndex) -> tuple[Integers, Integers]:
    """The words and phrases that are translated first, so that every term can lean on them."""
    use = source.incidence(source.pieces).T @ source.frequency + source.frequency
    words = np.flatnonzero(source.length == 1)
    words = words[np.argsort(-use[words] * (0.1 + source.termhood[words]), kind="stable")[:_MOST_WORDS]]
    ranked = source.ranked()
    return np.sort(words), np.sort(ranked[source.length[ranked] > 1][:_MOST_PHRASES])


def examples(task: Task) -> Integers:
    """The dictionary's most term-like headwords that both corpora use enough to judge."""
    source, target = task.source, task.target
    usable = {s for s, t in task.listed if source.frequency[s] >= 5 and target.frequency[t] >= 3}
    return np.array(sorted(sorted(usable, key=lambda unit: (-source.termhood[unit], unit))[:_MOST_EXAMPLES]), np.int64)


def contexts_of(index: TermIndex) -> Contexts:
    return Contexts(index, "log-likelihood", _WINDOW)


def rewritten(task: Task) -> Record:
    """Each main word as the dictionary's cognates and loan words suggest that the target language spells it."""
    return cached(task.store, name_for("lessons", "rewritten", task.fingerprint), lambda: {"words": _rewrite(task)})


def _rewrite(task: Task) -> list[tuple[int, str]]:
    source, target = task.source, task.target
    by_sound, hidden = task.across_scripts, set(examples(task).tolist())
    entries = {pair for pairs in task.knowledge.dictionaries.values() for pair in pairs if "".join(pair).isalpha()}
    pairs = []
    for ours, theirs in sorted(entries, key=lambda pair: (zlib.crc32("\t".join(pair).encode()), pair)):
        pair = comparable(ours, source.language, by_sound), comparable(theirs, target.language, by_sound)
        if len(pair[0]) > 3 and Indel.normalized_similarity(*pair) >= 0.6 and source.find(ours) not in hidden:
            pairs.append(pair)
            if len(pairs) == _MOST_SPELLING_PAIRS:
                break
    if len(pairs) < FEWEST_PAIRS:
        return []
    words = survey(source)[0].tolist()
    spellings = [comparable(source.texts[word], source.language, by_sound) for word in words]
    return list(zip(words, Rewriter(pairs).likeliest(spellings), strict=True))


def pool(task: Task) -> Record:
    """The context vectors of the pool, which of its units are negated, and the fields of their Segments."""

    def describe() -> Record:
        parts = Parts(task.target)
        # Raw log-likelihood lets one or two contexts decide a cosine; its logarithm does far better.
        vectors = contexts_of(task.target).vectors(task.pool).log1p()
        segments = Segments.of(parts, task.pool, whole=True)
        return {"vectors": vectors, "negated": parts.negated(task.pool), **vars(segments)}

    return cached(task.store, name_for("lessons", "pool", task.target.name, len(task.target)), describe)


def cognates(task: Task) -> Record:
    name = name_for("lessons", "cognates", task.source.name, task.target.name)
    return cached(task.store, name, lambda: {"links": sorted(Cognate(task).close_links())})


CHORES: dict[str, Callable[[Task], Record]] = {chore.__name__: chore for chore in (rewritten, pool, cognates)}
