"""Claveau and Zweigenbaum: translate a word by rewriting its letters, as known pairs do."""

from collections.abc import Iterable, Iterator, Sequence

from rapidfuzz.distance import Levenshtein

from extraction.alignment.method import Candidate, Method
from extraction.alignment.pairs import Decisions, Pair
from extraction.alignment.published.ostia import Ostia
from extraction.alignment.rewriting import Rewriter
from extraction.alignment.task import Task
from extraction.messages import InputError, Message
from extraction.spelling import unaccented
from extraction.terms.phrases import unattested
from extraction.terms.term import Term

FEWEST_PAIRS = 10
_SHORTEST_WORD, _LONGEST_WORD = 8, 60
_MOST_PAIRS = 3000
_RELATED = 0.5  # below this similarity, two words have no spelling in common to learn from


def training_pairs(pairs: Iterable[Pair], model: str, most: int = _MOST_PAIRS) -> list[Pair]:
    """The pairs to learn from: related single words of 8 letters or more.

    OSTIA cannot tell an exception from a rule, so it only gets the upper half by edit similarity.
    """
    words = {
        (source.lower(), target.lower())
        for source, target in pairs
        if source.isalpha()
        and target.isalpha()
        and all(_SHORTEST_WORD <= len(w) <= _LONGEST_WORD for w in (source, target))
    }
    ranked = sorted(words, key=lambda pair: (-_similarity(pair), pair))
    half = len(ranked) if model == "weighted" else (len(ranked) + 1) // 2
    upper = [pair for pair in ranked[:half] if _similarity(pair) >= _RELATED]
    # An even sample, since the very top is words that do not change at all.
    return upper if len(upper) <= most else [upper[place * len(upper) // most] for place in range(most)]


def _similarity(pair: Pair) -> float:
    return Levenshtein.normalized_similarity(*map(unaccented, pair))


def require_pairs(pairs: Sequence[Pair]) -> None:
    """Raises InputError if they are too few to learn from."""
    if len(pairs) < FEWEST_PAIRS:
        raise InputError(
            "The transducer needs at least {fewest} pairs of similar words of 8 letters or more, and has {count}. "
            "Add a dictionary.",
            fewest=FEWEST_PAIRS,
            count=len(pairs),
        )


def transduce(pairs: Sequence[Pair], words: Sequence[str], model: str, count: int) -> list[list[tuple[str, float]]]:
    """For each word, its outputs and their scores, best first.

    Learns from the pairs that suit the model, or from all of them if few do.
    """
    suitable = training_pairs(pairs, model)
    return _Transducer(suitable if len(suitable) >= FEWEST_PAIRS else pairs, model)(words, count)


class _Transducer:
    def __init__(self, pairs: Sequence[Pair], model: str) -> None:
        self.model = Rewriter.trained_on(pairs) if model == "weighted" else Ostia(pairs, aligned=model == "ostia")

    def __call__(self, words: Sequence[str], count: int) -> list[list[tuple[str, float]]]:
        if isinstance(self.model, Rewriter):
            return self.model.rewrite(words, count)
        return [[(output, 1.0)] if output else [] for output in map(self.model.translate, words)]


class Transducer(Method):
    """Ranks the spellings that a word is rewritten to."""

    def __init__(self, task: Task, decisions: Decisions) -> None:
        super().__init__(task)
        self.pairs = training_pairs(task.knowledge.pairs(decisions), task.options.transducer)
        self.transducer = _Transducer(self.pairs, task.options.transducer)

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        target, top = self.task.target, self.task.options.top
        reason = Message("Rewritten letter by letter, as {count} known pairs suggest", count=len(self.pairs))
        words = [term.text.lower() for term in sources if term.length == 1]
        outputs = iter(self.transducer(words, top))
        for term in sources:
            found: dict[str, Candidate] = {}
            for text, chance in next(outputs) if term.length == 1 else ():
                attested = target.find(text, loosely=False)
                if attested is None or not target.frequency[attested]:
                    reasons = [reason, Message("Not found in the target corpus")]
                    candidate = Candidate(unattested(target, text), chance / 2, reasons)
                else:  # what the corpus attests comes first
                    candidate = Candidate(target.term(attested), (1 + chance) / 2, [reason])
                found.setdefault(candidate.text, candidate)
            yield sorted(found.values(), key=lambda candidate: -candidate.score)
