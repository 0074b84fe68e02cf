"""Where sentences end, and what is too long to be a word."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extraction.languages import get_tagger
from extraction.languages.segmenter import LONGEST_TOKEN
from tests.languages.texts import indexed


def sentences(code, text):
    return [text[tokens[0].start : tokens[-1].end] for tokens in get_tagger(code)(text)]


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("en", 'He said "It turns."| The rotor stopped.'),
        ("en", "(It turns.)| The rotor stopped.| [It broke!]| 'Mend it.'| “Why?”| (He said “stop.”)| Good."),
        ("en", 'He asked "Does it turn?" and left.'),
        ("en", "It was shown (by Smith et al.) Monday.| It turns (fast.), He said."),
        ("fr", "Il dit : « Elle tourne. »| Le rotor s'arrête.| «Elle casse.»| On la répare."),
        ("fr", "Il dit « Elle tourne ! » et partit."),
        ("de", "„Er dreht sich.“| Der Rotor steht.| »Er bricht.«| Das ist schade."),
        ("es", "(Gira despacio.)| El rotor se para."),
        ("ja", "「血糖値が高い。」|次に測る。|（朝に測る。）|値は低い。"),
    ],
)
def test_a_sentence_ends_after_the_quotes_and_brackets_that_close_it(code, text):
    assert sentences(code, text.replace("|", "")) == [sentence.strip() for sentence in text.split("|")]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.text("aB .!)\"»'\n", max_size=30))
def test_every_character_is_in_one_sentence(text):
    spans = [span for sentence in get_tagger("en").segmenter.sentences(text) for span in sentence]
    assert "".join(text[start:end] for start, end in spans) == "".join(text.split())


@pytest.mark.parametrize(
    ("code", "word"),
    [("en", "rotor"), ("fr", "rotor"), ("de", "Rotor"), ("nl", "rotor"), ("es", "rotor"), ("ja", "血糖")],
)
def test_a_word_longer_than_any_term_is_skipped(code, word):
    index = indexed(code, f"{word} {'acgt' * 50_000} {word} {'ab-' * 1000}c {word}")
    assert index.frequency[index.find(word)] == 3
    assert max(map(len, index.tokens.strings)) <= LONGEST_TOKEN
    assert not any("acgt" in text for text in index.texts)
