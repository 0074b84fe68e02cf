"""The languages that have no tagger of their own."""

import subprocess
import sys
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extraction.alignment import methods
from extraction.alignment.building import Builder
from extraction.alignment.options import Options
from extraction.alignment.spellings import comparable, similarities
from extraction.alignment.task import Knowledge, Task
from extraction.languages import all_languages, get_language, get_tagger
from extraction.languages.basic import LANGUAGES, orders, universal
from extraction.languages.basic.language import basic
from extraction.languages.basic.romance import SPANISH
from extraction.languages.basic.tagger import basic_tagger
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.pair import LanguagePair
from extraction.languages.tagger import Level
from extraction.messages import InputError
from extraction.models.encodings import Encodings
from extraction.terms.phrases import as_term, look_up
from tests.languages.texts import CASES, indexed

ENGLISH = """A wind turbine turns moving air into current. The power of wind turbines depends on the wind speed.
When the wind speed rises, the generator turns faster. The windings of the generator are made of copper."""


def test_every_basic_language_has_a_text():
    assert len(LANGUAGES) >= 20
    assert {language.code for language in LANGUAGES} == set(CASES) < set(all_languages())


@pytest.mark.parametrize("code", CASES)
def test_terms_are_found_in_all_their_forms(code):
    index = indexed(code, CASES[code]["text"])
    counts = {text: index.frequency[unit] for text in CASES[code]["terms"] if (unit := index.find(text)) is not None}
    assert [text for text in CASES[code]["terms"] if counts.get(text, 0) < 2] == []
    assert [text for text in CASES[code]["not_terms"] if index.find(text) is not None] == []


@pytest.mark.parametrize(
    ("code", "text", "cited"),
    [
        ("es", "Hay turbinas hidráulicas en los ríos.", "turbina hidráulica"),
        ("pl", "To jest moc turbiny parowej.", "turbina parowa"),
        ("ru", "Это зависит от электрической мощности генератора.", "электрическая мощность генератора"),
        ("da", "Det er den elektriske energi.", "elektrisk energi"),
        ("el", "Είναι θέμα ηλεκτρικής ενέργειας.", "ηλεκτρική ενέργεια"),
        ("tr", "Bu bir buhar türbini.", "buhar türbini"),
    ],
)
def test_a_term_is_cited_in_the_singular_and_the_nominative(code, text, cited):
    assert cited in indexed(code, text).texts


def test_listing_the_languages_loads_nothing():
    script = """
import sys
from extraction.languages import all_languages, get_tagger
assert all(get_tagger(code).level and language.name for code, language in all_languages().items())
print(*{"simplemma", "wordfreq", "spacy", "HanTa"} & set(sys.modules))"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""


def test_a_word_that_the_dictionary_lacks_inflects_like_those_that_end_alike():
    assert not SPANISH.lexicon.knows("nanoconvertidores")
    assert SPANISH.lexicon.reading("nanoconvertidores") == ("nanoconvertidor", "N")
    assert get_language("ru").lexicon.reading("квазитурбинной") == ("квазитурбинный", "A")


@pytest.mark.parametrize(
    ("code", "asked", "count"),
    [("tr", "ISI POMPASI", 2), ("tr", "İLETKEN", 2), ("el", "ΆΝΕΜΟΣ", 2), ("da", "SPÆNDINGER", 2)],
)
def test_capitals_are_folded_as_the_language_does(code, asked, count):
    assert look_up(indexed(code, CASES[code]["text"]), asked).frequency == count


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from(["es", "ca", "tr", "el"]), st.text("aeIİıςσл'-·. \n1é\u0307", max_size=25))
def test_any_text_is_tagged_in_order_and_has_a_key(code, text):
    language = get_language(code)
    tokens = [token for sentence in basic_tagger(language)(text) for token in sentence]
    assert "".join(text[token.start : token.end] for token in tokens) == "".join(text.split())
    assert all(isinstance(language.word_key(word), str) for word in language.split(text))


@pytest.mark.parametrize(
    ("code", "head", "modifier", "word_class", "expected"),
    [
        ("es", "turbina", "hidráulico", "A", "turbina hidráulica"),
        ("es", "velocidad", "rotor", "N", "velocidad del rotor"),
        ("it", "velocità", "aria", "N", "velocità dell'aria"),
        ("ru", "мощность", "генератор", "N", "мощность генератора"),
        ("ru", "турбина", "паровой", "A", "паровая турбина"),
        ("sv", "generator", "spänning", "N", "spänningsgenerator"),
        ("lt", "galia", "generatorius", "N", "generatoriaus galia"),
        ("tr", "türbin", "buhar", "N", "buhar türbini"),
    ],
)
def test_a_translation_is_built_with_the_language_s_endings(code, head, modifier, word_class, expected):
    index = indexed(code, CASES[code]["text"])
    build = Builder(index)
    parts = [build.phrase(as_term(index, text, tag), 1, text) for text, tag in ((head, "N"), (modifier, word_class))]
    assert expected in [phrase.text for phrase in build.join(*parts, "")]


@pytest.mark.parametrize(
    ("code", "word", "english"),
    [("ru", "генератор", "generator"), ("uk", "цикл", "cycle"), ("el", "φωτόνιο", "photon")],
)
def test_cyrillic_and_greek_are_compared_by_their_letters(code, word, english):
    spellings = comparable(word, get_language(code), False), comparable(english, get_language("en"), False)
    assert similarities(spellings[:1], spellings[1:])[0, 0] > 0.8


def test_russian_is_translated_both_ways_by_cognates_and_parts(store):
    sides = indexed("ru", CASES["ru"]["text"]), indexed("en", ENGLISH)
    pairs = [("скорость", "speed"), ("ветер", "wind")]
    expected = {"cognate": ("генератор", "generator"), "combined": ("скорость ветра", "wind speed")}
    for step, method in product((1, -1), expected):
        knowledge = Knowledge({"dictionary": [pair[::step] for pair in pairs]})
        task = Task(*sides[::step], knowledge, Options(method, encoder=False), store)
        source, target = expected[method][::step]
        (candidates,) = methods.build(task).rank([look_up(task.source, source)])
        assert candidates[0].text == target


def test_an_encoder_is_used_only_for_the_languages_that_it_knows(store):
    encoder = SimpleNamespace(languages=frozenset({"en", "es"}))
    english, encodings = indexed("en", ENGLISH), Encodings(encoder, store)
    sources = [indexed(code, CASES[code]["text"]) for code in ("es", "sv")]
    tasks = [Task(source, english, Knowledge(), Options(), store, encodings) for source in sources]
    assert [task.encoder for task in tasks] == [encoder, None]
    with pytest.raises(InputError, match="does not know Swedish"):
        methods.check_needs(Options(method="encoder"), Knowledge(), LanguagePair("en", "sv"), encoder)


def tags_of(language, text):
    return "".join(token.tag for sentence in basic_tagger(language)(text) for token in sentence)


def test_an_installed_model_is_used_instead():
    joints = "de à avec en par sur pour sans sous contre entre et ou"
    french = basic(
        "fr", "French", orders.LINKED, classes=WordClasses(), joints=joints, function_words="", articles="le la"
    )
    without = replace(french, models=())
    assert (basic_tagger(french).level, basic_tagger(without).level) == (Level.TAGGED, Level.BASIC)
    assert basic_tagger(french).fingerprint != basic_tagger(without).fingerprint
    assert tags_of(french, "La pompe fonctionne lentement.") == "DNVR."
    assert tags_of(without, "La pompe fonctionne lentement.") != "DNVR."


def test_a_model_without_a_morphologizer_is_run_by_spacy():
    tagger = universal.UniversalTagger(replace(SPANISH, lemma_code="en", frequency_code="en"), get_tagger("en").folder)
    assert "".join(token.tag for token in next(tagger("The large rotor turns slowly."))) == "XANVR."


def test_a_package_that_is_no_model_is_ignored_or_named(tmp_path, monkeypatch):
    for file in ("xx_empty/__init__.py", "xx_broken/__init__.py", "xx_broken/xx_broken-3.8.0/config.cfg"):
        (tmp_path / file).parent.mkdir(exist_ok=True)
        (tmp_path / file).touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert basic_tagger(replace(SPANISH, models=("xx_empty",))).level is Level.BASIC
    with pytest.raises(InputError, match=r"xx_broken-3\.8\.0 cannot be loaded"):
        tags_of(replace(SPANISH, models=("xx_empty", "xx_broken")), "Hola")
