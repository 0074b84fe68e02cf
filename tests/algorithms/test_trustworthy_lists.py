"""What a reviewer must never meet at the top of a list. The texts are model-written."""

import pytest

from extraction.alignment import methods
from extraction.alignment.building import has_repeat
from extraction.alignment.combined import update
from extraction.alignment.combined.confidence import SURE
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Knowledge, Task
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import Encodings
from extraction.terms.phrases import look_up

ENGLISH = """
    Heart failure is common. The heart failure came back. We treat heart failure early. Severe heart failure kills.
    Moderate heart failure is milder. The left ventricle is thick. The right ventricle is thin. The heart is a muscle.
    A nondiabetic patient came. The diabetic patient stayed. The reagent is pure. We add the reagent.
    The mean speed of the blood is low. A xylotropic effect was seen.
"""
FRENCH = """
    L'insuffisance cardiaque est fréquente. L'insuffisance cardiaque revient. On traite l'insuffisance cardiaque.
    L'insuffisance cardiaque sévère tue. Un effort modéré aide. Le ventricule gauche est épais. Le bras droit bouge.
    Le cœur est un muscle. Le patient diabétique reste. Le patient diabétique mange. On achète chez Reagent.
    La société Reagent vend tout. La vitesse du sang est basse. La vitesse du sang monte. L'âge moyen est élevé.
"""


@pytest.fixture(scope="module")
def task(index, store):
    sides = index("en", " ".join(ENGLISH.split())), index("fr", " ".join(FRENCH.split()))
    return Task(*sides, Knowledge(), Options(), store, Encodings(chosen_encoder(), store))


def ranked(task, text):
    (found,) = methods.build(task).rank([look_up(task.source, text)])
    return found


@pytest.mark.parametrize(
    ("term", "translation"),
    [
        ("severe heart failure", "insuffisance cardiaque sévère"),
        ("moderate heart failure", "insuffisance cardiaque modérée"),
        ("left ventricle", "ventricule gauche"),
        ("right ventricle", "ventricule droit"),
    ],
)
def test_terms_that_differ_in_one_word_get_their_own_translations(task, term, translation):
    assert ranked(task, term)[0].text == translation


def test_no_candidate_has_a_word_twice(task, samples):
    for one in (task, samples({"dictionaries": {}})):
        language = one.target.language
        terms = [term for term in one.source.terms(one.source.ranked()[:150]) if term.length > 1]
        lists = list(
            methods.build(one).rank([term for term in terms if not has_repeat(one.source.language, term.text)])
        )
        assert len(lists) > 10
        assert [
            found.text for candidates in lists for found in candidates[:5] if has_repeat(language, found.text)
        ] == []


@pytest.mark.parametrize(("term", "error"), [("nondiabetic patient", "patient diabétique"), ("reagent", "Reagent")])
def test_a_lost_negation_or_a_name_is_never_sure(task, term, error):
    (found,) = [one for one in ranked(task, term) if one.text == error]
    assert found.confidence <= 0.6 < SURE


def test_an_invented_word_is_marked_as_a_guess(task):
    words = task.target.morphology
    invented = [one for one in ranked(task, "xylotropic") if not one.is_attested and not words.is_word(one.text)]
    assert invented
    assert all(str(one.reasons[0]).startswith("A guess") and one.confidence < SURE for one in invented)


def test_an_adjective_may_stand_beside_its_noun(task):
    builder, target = task.builder, task.target
    head = builder.phrase(look_up(target, "vitesse du sang"), 1, "blood speed")
    adjective = builder.phrase(look_up(target, "moyen"), 1, "mean")
    assert "vitesse moyenne du sang" in [phrase.text for phrase in builder.join(head, adjective, "")]


def test_learning_draws_on_decisions_from_the_whole_alphabet(samples, monkeypatch):
    task, asked = samples(encoder=False), []
    texts = sorted(term.text for term in task.source.terms(task.source.ranked()[:120]))
    monkeypatch.setattr(update, "_MOST_EXAMPLES", 20)
    monkeypatch.setattr(update, "look_up", lambda index, text: asked.append(text) or look_up(index, text))
    methods.build(task, Decisions(tuple((text, "insulin") for text in texts)))
    assert len(asked) == 20
    assert {texts.index(text) // 40 for text in asked} == {0, 1, 2}
