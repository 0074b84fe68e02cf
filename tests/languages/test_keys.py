"""The forms of a word share a key, and different words do not."""

import subprocess
import sys

import pytest

from extraction.languages import get_language
from extraction.languages.base import pairs
from tests.languages.texts import indexed

PLURALS = {
    "en": """
        lenses>lens biases>bias statuses>status cookies>cookie shelves>shelf CPUs>CPU ceramics>ceramic EVs>EV
        masses>mass wolves>wolf leaves>leaf men>man larvae>larva fungi>fungus criteria>criterion crises>crisis
        tomatoes>tomato poles>pole corneas>cornea republics>republic nanoviruses>nanovirus vortices>vortex
    """,
    "fr": "bijoux>bijou vitraux>vitrail matériaux>matériau signaux>signal balais>balai yeux>œil ONGs>ONG pales>pale",
    "es": "ONGs>ONG",
}
OTHER_WORDS = {
    "en": "news>new means>mean physics>physic economics>economic genomics>genomic species>specie opera>opus uses>us",
    "fr": "cours>cour mois>moi fois>foi temps>temp vers>ver principales>principal",
}


def sharing_a_key(code, text):
    key = get_language(code).phrase_key
    return [(one, other) for one, other in pairs(text) if key(one) == key(other)]


@pytest.mark.parametrize("code", PLURALS)
def test_a_plural_has_the_key_of_its_singular(code):
    assert sharing_a_key(code, PLURALS[code]) == list(pairs(PLURALS[code]))


@pytest.mark.parametrize("code", OTHER_WORDS)
def test_a_word_that_only_looks_like_a_plural_has_its_own_key(code):
    assert sharing_a_key(code, OTHER_WORDS[code]) == []


def test_both_numbers_are_one_unit_under_which_either_is_found():
    index = indexed("en", "The contact lenses dry. A contact lens is soft. The EVs are sold. An EV is quiet.")
    for singular, plural in (("contact lens", "contact lenses"), ("EV", "EVs")):
        unit = index.find(plural)
        assert (index.texts[unit], dict(index.forms[unit])) == (singular, {singular: 1, plural: 1})


def test_keys_need_no_tagger():
    script = """
import sys
from extraction.languages import get_language
print(get_language("en").phrase_key("lenses"), get_language("fr").phrase_key("travaux"), "spacy" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["lens", "travail", "False"]
