"""Dutch, on a model-written text."""

import pytest

from extraction.alignment.building import Builder
from extraction.terms.examples.facts import facts_of
from extraction.terms.phrases import as_term, look_up
from tests.languages.texts import indexed

TEXT = """De windturbine zet de wind om in elektrische energie. Moderne windturbines hebben drie rotorbladen.
Het rotorblad draait sneller als de windsnelheid stijgt. De snelheid van de wind bepaalt het elektrische vermogen.
Een hoog elektrisch vermogen vraagt een grote rotor.
Het vermogen stijgt. Elk blad is van kunststof. De generator levert de stroom.
Onder een omvormer verstaat men een toestel dat gelijkstroom in wisselstroom omzet.
De gondel is een behuizing die de generator tegen het weer beschermt.
De kleine pony's trekken met hun achterbenen. Een pony belast het achterbeen. De hoge masten staan aan de kust."""


@pytest.fixture(scope="module")
def dutch():
    return indexed("nl", TEXT)


@pytest.mark.parametrize("text", ["windturbine", "rotorblad", "elektrisch vermogen", "achterbeen", "pony"])
def test_inflections_merge(dutch, text):
    term = look_up(dutch, text)
    assert (term.text, term.frequency) == (text, 2)


def test_compounds_are_split_and_vary_their_phrases(dutch):
    compound, phrase = dutch.find("windsnelheid"), dutch.find("snelheid van de wind")
    assert [dutch.texts[piece] for piece in dutch.pieces[compound]] == ["wind", "snelheid"]
    assert {compound, phrase} in [{variant, base} for variant, base, _ in dutch.variants]


def test_a_part_of_three_letters_must_be_a_word_of_the_corpus():
    text = "De rug is recht. De rug buigt. De spier werkt. De rugspier en de armspier rusten."
    index = indexed("nl", text)
    assert [len(index.pieces[index.find(word)]) for word in ("rugspier", "armspier")] == [2, 1]


def test_compounds_have_the_singular_of_their_last_part():
    index = indexed("nl", "De twee turbineonderdelen en de drie generatorproeven zijn duur. De zit is goed.")
    assert {"turbineonderdeel", "generatorproef", "zit"} <= set(index.texts)


def test_an_entry_gets_its_gender_and_definitions(dutch):
    terms = [look_up(dutch, text) for text in ("omvormer", "gondel", "rotorblad", "generator")]
    facts = list(facts_of(dutch, terms))
    assert [len(known.get("definitions", ())) for known in facts] == [1, 1, 0, 0]
    assert [known["gender"] for known in facts[2:]] == ["neuter", "other"]


def test_gender_comes_from_articles_last_parts_and_endings(dutch):
    nouns = ("rotorblad", "generator", "mechanisme", "spanning")
    assert [dutch.morphology.gender(noun) for noun in nouns] == ["n", "c", "n", "c"]


@pytest.mark.parametrize(
    ("head", "modifier", "word_class", "expected"),
    [
        ("stroom", "nominaal", "A", "nominale stroom"),
        ("vermogen", "nominaal", "A", "nominaal vermogen"),
        ("generator", "snel", "A", "snelle generator"),
        ("regelaar", "spanning", "N", "spanningsregelaar"),
        ("opslag", "energie", "N", "energieopslag"),
        ("eenheid", "productie", "N", "productie-eenheid"),
    ],
)
def test_translations_are_built(dutch, head, modifier, word_class, expected):
    build = Builder(dutch)
    parts = [build.phrase(as_term(dutch, text, tag), 1, text) for text, tag in ((head, "N"), (modifier, word_class))]
    assert max(build.join(*parts, ""), key=lambda phrase: phrase.strength).text == expected
