import numpy as np
import pytest

from extraction.alignment.combined.translatable import with_translations
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import Encodings
from extraction.terms.examples import concordance
from extraction.terms.examples.facts import facts_of
from extraction.terms.phrases import look_up
from extraction.terms.termhood.subject import termhood_of


def facts(index, code, text, *sentences):
    """With the sentences' texts in place of their numbers."""
    found = index(code, *sentences)
    texts = {number: one for number, _, one in concordance.sentences(found, [("", one) for one in sentences])}
    (known,) = facts_of(found, [look_up(found, text)])
    return known | {name: [texts[number] for number in known.get(name, ())] for name in ("contexts", "definitions")}


@pytest.mark.parametrize(
    ("code", "term", "definition", "other"),
    [
        ("en", "nacelle", "A nacelle is a housing that covers the generator.", "The nacelle is a major part of it."),
        ("en", "stall", "The sudden loss of lift on a blade is called stall.", "A stall is called for."),
        ("fr", "nacelle", "On appelle nacelle le carter qui abrite le générateur.", "La nacelle est un bon choix."),
        ("fr", "rotor", "Le rotor est une pièce qui tourne au vent.", "La pale du rotor est une pièce qui casse."),
        ("de", "Gondel", "Unter einer Gondel versteht man das Maschinenhaus.", "Unter der Gondel steht ein Turm."),
        ("nl", "gondel", "De gondel is een kast waarin de generator staat.", "De gondel is een groot probleem."),
        ("ja", "ナセル", "ナセルとは、発電機を収める箱のことである。", "ナセルは重い。"),
    ],
)
def test_defining_sentences_are_told_from_others(index, code, term, definition, other):
    assert facts(index, code, term, other, definition)["definitions"] == [definition]


def test_a_context_is_a_whole_sentence_about_the_term(index):
    sentences = [
        "The gearbox of the turbine and of the mill",
        "Gearbox 12 400 3.5 kg 14 18 of the 20.",
        "This is shown for a gearbox in the figure below, with the other parts of the drive.",
        "The gearbox raises the speed of the shaft so that the generator can run at its best.",
    ]
    assert facts(index, "en", "gearbox", *sentences)["contexts"] == [sentences[3], sentences[2]]


def test_acronyms_and_spellings_are_offered_but_inflections_are_not(index):
    text = "The tip speed ratio (TSR) matters. The tip speed ratio is low. A tip-speed ratio is noisy. "
    text += "High tip speed ratios are rare. The TSR is low."
    assert facts(index, "en", "tip speed ratio", text)["synonyms"] == [
        ("TSR", "acronym"),
        ("tip-speed ratio", "variant"),
    ]
    short = facts(index, "en", "TSR", text)
    assert (short["term_type"], short["synonyms"]) == ("acronym", [("tip speed ratio", "fullForm")])


def test_a_phrase_has_the_gender_of_its_head(index):
    known = facts(index, "fr", "vitesse du vent", "La vitesse du vent augmente. Le vent souffle.")
    assert (known["part_of_speech"], known["gender"]) == ("noun", "feminine")


def test_closeness_to_the_subject_lifts_a_rare_term_over_a_rare_general_word(samples, store):
    found = samples().target
    revised = termhood_of(found, store, Encodings(chosen_encoder(), store))
    medical, general = ([found.find(text) for text in texts] for texts in (["kidney", "liver"], ["week", "advice"]))
    lift = revised / np.maximum(found.termhood, 1e-9)
    assert lift[medical].min() > lift[general].max()
    assert termhood_of(found, store, None) is found.termhood


def test_a_sure_translation_that_is_a_term_raises_termhood(samples):
    task = samples()
    even = np.full(len(task.source), 0.3)
    revised = with_translations(task, even)
    assert revised[task.source.find("insuline")] > 0.4 > revised[task.source.find("jour")]
