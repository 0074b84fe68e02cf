"""The shortcuts through spaCy's and HanTa's insides are taken today, and tagging is the same without them."""

from itertools import compress

import pytest
import spacy
from HanTa.HanoverTagger import HanoverTagger
from spacy.lookups import Lookups

from extraction.languages import de, en, fr, hanta
from extraction.languages.network import NumpyNetwork, SpacyNetwork, load_network
from extraction.languages.spacy_tagger import LemmaTables, model_folder
from tests.server import SAMPLES

GERMAN = """Die Drehzahl des Rotors steigt mit der Windgeschwindigkeit. Große Rotorblätter erzeugen mehr Strom.
Der Rotor treibt den Generator an, und die Drehzahl der Generatoren wird 2024 in Bremen geregelt."""


def pipeline(module):
    unused = ["tokenizer", "parser", "senter", "attribute_ruler", "lemmatizer", "ner"]
    return spacy.load(model_folder(module.MODELS), exclude=unused, config={"nlp": {"lang": "xx"}})


def sample_sentences(module):
    text = min((SAMPLES / module.LANGUAGE.code).iterdir()).read_text()
    return [[(text[a:b], text[b : b + 1] == " ") for a, b in spans] for spans in module.SEGMENTER.sentences(text)]


@pytest.mark.parametrize(("module", "component"), [(fr, "morphologizer"), (en, "tagger")])
def test_a_network_that_is_laid_out_otherwise_is_left_to_spacy(module, component):
    nlp = pipeline(module)
    fast = load_network(nlp, component)
    nlp.get_pipe("tok2vec").model.set_ref("encode", None)
    fallback = load_network(nlp, component)
    assert (type(fast), type(fallback)) == (NumpyNetwork, SpacyNetwork)
    sentences = sample_sentences(module)
    assert fallback.labels == fast.labels
    assert fallback.classify(sentences) == fast.classify(sentences)
    is_open = [not module.closed_class(form.lower()) for sentence in sentences for form, _ in sentence]
    open_only = fast.classify(sentences, lambda form: module.closed_class(form.lower()))
    assert list(compress(open_only, is_open)) == list(compress(fallback.classify(sentences), is_open))
    assert fallback.classify([]) == fast.classify([]) == []


def test_the_lexicon_has_what_spacy_reads():
    folder = model_folder(fr.MODELS)
    lookups, lexicon = Lookups().from_disk(folder / "lemmatizer" / "lookups"), LemmaTables(folder)
    assert lexicon.known["noun"] == set(lookups.get_table("lemma_index")["noun"])
    assert lexicon.conjugations == dict(lookups.get_table("lemma_lookup"))
    assert lexicon.lemma("tournaient", "verb") == "tourner"


def test_a_network_that_is_misread_is_left_to_spacy():
    nlp, component = pipeline(en), "tagger"
    tok2vec = nlp.get_pipe("tok2vec").model
    # Weights of the right shape are found, but not all that spaCy runs.
    first_block = tok2vec.get_ref("encode").layers[0].layers[0]
    tok2vec.set_ref("encode", first_block)
    assert len(NumpyNetwork(nlp, component).layers) == 1
    assert type(load_network(nlp, component)) is SpacyNetwork


def test_german_is_tagged_the_same_if_hanta_renames_its_methods(monkeypatch):
    assert all(hasattr(HanoverTagger, name) for name in hanta.PER_WORD_METHODS)
    cached = list(de.load_tagger()(GERMAN))
    monkeypatch.setattr(hanta, "PER_WORD_METHODS", ("no_longer_there",))
    assert list(de.load_tagger()(GERMAN)) == cached
    assert [token.lemma for token in cached[0][:4]] == ["die", "drehzahl", "des", "rotor"]
