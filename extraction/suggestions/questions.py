"""Terms as questions for a model, with their context if the user allows it."""

import zlib
from collections.abc import Callable, Iterable, Sequence

from extraction.suggestions.prompts import Question
from extraction.terms.examples import concordance
from extraction.terms.index import TermIndex
from extraction.terms.term import Term

# For each of some source terms, the texts of its candidates, best first.
CandidatesOf = Callable[[Sequence[Term]], Iterable[list[str]]]

_MOST_CANDIDATES = 3
_AROUND = 150  # characters on each side of the term
_UNPROMPTED = 4  # one term in so many goes without candidates: only there can the model's agreement be measured


def bare_questions(terms: Iterable[Term]) -> list[Question]:
    """A question for each term, with nothing but its text."""
    return [Question(term.text) for term in terms]


def questions_in_context(
    index: TermIndex, terms: Sequence[Term], texts: Iterable[str], candidates_of: CandidatesOf
) -> list[Question]:
    """A question for each term, with a sentence and mostly its best candidates. `texts` are the index's documents."""
    prompted = [term for term in terms if zlib.crc32(term.text.encode()) % _UNPROMPTED]
    candidates = dict(zip(prompted, candidates_of(prompted), strict=True))
    return [
        Question(term.text, sentence, candidates.get(term, [])[:_MOST_CANDIDATES])
        for term, sentence in zip(terms, _sentences(index, terms, texts), strict=True)
    ]


def _sentences(index: TermIndex, terms: Sequence[Term], texts: Iterable[str]) -> list[str]:
    """For each term, its best example, cut short if it is long."""
    places = [examples[:3] for examples in concordance.examples(index, terms)]
    wanted = {number for number, _, _ in places}
    everything = concordance.sentences(index, (("", text) for text in texts))
    sentences = {number: text for number, _, text in everything if number in wanted}
    return [sentences[number][max(start - _AROUND, 0) : end + _AROUND] for number, start, end in places]
