"""Terms as questions for a model, with their context if the user allows it."""

import zlib
from collections.abc import Iterable, Sequence

from extraction.alignment.method import Method
from extraction.suggestions.prompts import Question
from extraction.terms.examples import concordance
from extraction.terms.index import TermIndex
from extraction.terms.term import Term

_MOST_CANDIDATES = 3
_AROUND = 150  # characters on each side of the term
_UNPROMPTED = 4  # one term in so many goes without candidates: only there can the model's agreement be measured


def bare_questions(terms: Iterable[Term]) -> list[Question]:
    return [Question(term.text) for term in terms]


def questions_in_context(terms: Sequence[Term], method: Method, texts: Iterable[str]) -> list[Question]:
    """With a sentence, and the method's best candidates that the corpus has. `texts` are the source documents."""
    prompted = [term for term in terms if zlib.crc32(term.text.encode()) % _UNPROMPTED]
    ranked = dict(zip(prompted, method.rank(prompted), strict=True))
    questions = []
    for term, sentence in zip(terms, _sentences(method.task.source, terms, texts), strict=True):
        attested = [candidate.text for candidate in ranked.get(term, ()) if candidate.is_attested]
        questions.append(Question(term.text, sentence, attested[:_MOST_CANDIDATES]))
    return questions


def _sentences(index: TermIndex, terms: Sequence[Term], texts: Iterable[str]) -> list[str]:
    """For each term, its best example, cut short if it is long."""
    places = [examples[:3] for examples in concordance.examples(index, terms)]
    wanted = {number for number, _, _ in places}
    everything = concordance.sentences(index, (("", text) for text in texts))
    sentences = {number: text for number, _, text in everything if number in wanted}
    return [sentences[number][max(start - _AROUND, 0) : end + _AROUND] for number, start, end in places]
