"""Taggers are known by their models. The shortcuts through spaCy's and HanTa's insides change no tag."""

import shutil
import sys
from itertools import compress

import numpy as np
import pytest
import spacy
from HanTa.HanoverTagger import HanoverTagger
from spacy.lookups import Lookups
from spacy.tokens import Doc

from extraction.languages import get_language, get_tagger, hanta
from extraction.languages.network import NumpyNetwork, SpacyNetwork, load_network
from extraction.messages import InputError
from tests.server import SAMPLES

GERMAN = """Die Drehzahl des Rotors steigt mit der Windgeschwindigkeit. Große Rotorblätter erzeugen mehr Strom.
Der Rotor treibt den Generator an, und die Drehzahl der Generatoren wird 2024 in Bremen geregelt."""


def fresh(code, *folder):
    """A tagger that shares nothing with the other tests'."""
    return type(get_tagger(code))(get_language(code), *folder)


def sample_sentences(code):
    text = min((SAMPLES / code).iterdir()).read_text()
    sentences = get_tagger(code).segmenter.sentences(text)
    return [[(text[a:b], text[b : b + 1] == " ") for a, b in spans] for spans in sentences]


def test_a_model_is_the_same_from_any_folder(tmp_path):
    usual = get_tagger("en")
    copy = fresh("en", shutil.copytree(usual.folder, tmp_path / "model"))
    assert copy.fingerprint == usual.fingerprint
    assert list(copy("The rotor turns.")) == list(usual("The rotor turns."))
    (tmp_path / "model" / "meta.json").write_text('{"lang": "en", "name": "core_web_sm", "version": "9.0.0"}')
    assert fresh("en", tmp_path / "model").fingerprint.startswith("spaCy en_core_web_sm 9.0.0")


def test_each_model_has_its_own_fingerprint():
    assert len({get_tagger(code).fingerprint for code in ("de", "en", "es", "fr", "ja", "nl")}) == 6


def test_a_folder_without_a_model_is_named(tmp_path):
    with pytest.raises(InputError, match=f"French model {tmp_path.name} cannot be loaded"):
        fresh("fr", tmp_path).check()


@pytest.mark.parametrize(
    ("code", "package", "advice"),
    [
        ("de", "HanTa", r'German is not installed.*pip install "\.\[de\]"'),
        ("ja", "sudachidict_core", r'pip install "\.\[ja\]"'),
        ("fr", "fr_core_news_sm", "fr_core_news_sm is missing. Install Bilex again"),  # it has no extra
    ],
)
def test_a_missing_model_says_how_to_install_it(code, package, advice, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(InputError, match=advice):
        fresh(code).check()


@pytest.mark.parametrize("code", ["fr", "en"])
def test_the_network_gives_spacys_own_labels(code):
    tagger, sentences = get_tagger(code), sample_sentences(code)
    nlp = spacy.load(tagger.folder, enable=["tok2vec", tagger.component])
    docs = [nlp.get_pipe("tok2vec")(Doc(nlp.vocab, *map(list, zip(*words, strict=True)))) for words in sentences]
    assert tagger.network.classify(sentences) == np.concatenate(nlp.get_pipe(tagger.component).predict(docs)).tolist()


@pytest.mark.parametrize("code", ["fr", "en"])
def test_a_network_that_is_laid_out_otherwise_is_left_to_spacy(code):
    tagger = fresh(code)
    nlp, component = tagger.pipeline, tagger.component
    fast = load_network(nlp, component)
    nlp.get_pipe("tok2vec").model.set_ref("encode", None)
    fallback = load_network(nlp, component)
    assert (type(fast), type(fallback)) == (NumpyNetwork, SpacyNetwork)
    sentences = sample_sentences(code)
    assert fallback.labels == fast.labels
    assert fallback.classify(sentences) == fast.classify(sentences)
    is_open = [not tagger.language.closed_class(form.lower()) for sentence in sentences for form, _ in sentence]
    open_only = fast.classify(sentences, lambda form: tagger.language.closed_class(form.lower()))
    assert list(compress(open_only, is_open)) == list(compress(fallback.classify(sentences), is_open))
    assert fallback.classify([]) == fast.classify([]) == []


def test_the_lexicon_has_what_spacy_reads():
    folder = get_tagger("fr").folder
    lookups, lexicon = Lookups().from_disk(folder / "lemmatizer" / "lookups"), get_tagger("fr").tables
    assert lexicon.known["noun"] == set(lookups.get_table("lemma_index")["noun"])
    assert lexicon.conjugations == dict(lookups.get_table("lemma_lookup"))
    assert lexicon.lemma("tournaient", "verb") == "tourner"


def test_a_network_that_is_misread_is_left_to_spacy():
    nlp, component = fresh("en").pipeline, "tagger"
    tok2vec = nlp.get_pipe("tok2vec").model
    # Weights of the right shape are found, but not all that spaCy runs.
    first_block = tok2vec.get_ref("encode").layers[0].layers[0]
    tok2vec.set_ref("encode", first_block)
    assert len(NumpyNetwork(nlp, component).layers) == 1
    assert type(load_network(nlp, component)) is SpacyNetwork


def test_german_is_tagged_the_same_if_hanta_renames_its_methods(monkeypatch):
    assert all(hasattr(HanoverTagger, name) for name in hanta.PER_WORD_METHODS)
    cached = list(fresh("de")(GERMAN))
    monkeypatch.setattr(hanta, "PER_WORD_METHODS", ("no_longer_there",))
    assert list(fresh("de")(GERMAN)) == cached
    assert [token.lemma for token in cached[0][:4]] == ["die", "drehzahl", "des", "rotor"]
