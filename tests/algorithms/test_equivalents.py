"""The termbase's other languages as evidence."""

import pytest

from extraction.alignment import methods
from extraction.alignment.pairs import Decisions, Equivalent
from extraction.terms.phrases import look_up
from tests.rounding import Ranking


def candidates(task, text, *equivalents):
    decisions = Decisions(equivalents=tuple(Equivalent(*one) for one in equivalents))
    (found,) = methods.build(task, decisions).rank([look_up(task.source, text)])
    return found


@pytest.mark.parametrize("encoder", [True, False])
def test_a_candidate_gains_from_a_like_term_in_a_third_language(samples, encoder):
    task = samples({"dictionaries": {}}, encoder=encoder)
    before = {one.text: one.confidence for one in candidates(task, "foie")}
    (liver,) = (one for one in candidates(task, "foie", ("foies", "nl", "lever")) if one.text == "liver")
    assert liver.confidence > before.get("liver", 0)
    assert {"text": "lever", "language": "Dutch"} in [reason.values for reason in liver.reasons]


def test_other_terms_and_unknown_languages_change_nothing(samples):
    task = samples()
    plain, other = (
        Ranking([(one.text, one.score) for one in candidates(task, "foie", *given)])
        for given in ([], [("sang", "nl", "bloed"), ("foie", "tlh", "lever")])
    )
    assert plain == other
