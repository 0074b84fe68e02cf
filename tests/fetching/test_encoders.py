"""Converting and running sentence encoders."""

import pickle
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bilexweb.cli.forking import apart
from extraction.messages import InputError
from extraction.models.choice import DEFAULT_NAME, chosen_encoder, fetch_encoder
from tests.fetching.conftest import kept
from tests.fetching.tiny import TinyModel

TEXTS = ["blood sugar", "sugar blood", "wind", "the blood sugar level is high", "rudder", ""]


@pytest.fixture
def folder(cache, tmp_path, monkeypatch):
    """The folder that BILEX_ENCODER names."""
    monkeypatch.setenv("BILEX_ENCODER", str(tmp_path / "my model"))
    return tmp_path / "my model"


def test_the_default_puts_translations_together():
    encoder = chosen_encoder()
    assert encoder.name == DEFAULT_NAME
    assert {"cs", "nb", "zh"} <= encoder.languages
    assert "is" not in encoder.languages
    english = encoder.encode(["blood pressure", "wind turbine", "weight loss"])
    others = encoder.encode(["krevní tlak", "风力涡轮机", "perte de poids"])
    assert (english @ others.T).argmax(axis=1).tolist() == [0, 1, 2]


@given(st.lists(st.text(st.characters(), max_size=12) | st.sampled_from(["blood " * 300, "\ud800"]), max_size=4))
def test_a_vector_has_length_one_whatever_is_encoded_with_it(texts):
    encoder = chosen_encoder()
    together = encoder.encode(texts)
    assert together.shape == (len(texts), 384)
    assert np.linalg.norm(together, axis=1) == pytest.approx(1, abs=1e-5)
    for text, vector in zip(texts[:1], together, strict=False):
        assert encoder.encode([text])[0] == pytest.approx(vector, abs=1e-5)


@pytest.mark.parametrize(
    "model",
    [
        TinyModel(),
        TinyModel("bert", "cls_token", has_dense=True),
        TinyModel("xlm-roberta", "max_tokens"),
    ],
    ids=lambda model: f"{model.family}-{model.pooling}",
)
def test_each_family_gives_what_its_formulas_give(folder, model):
    model.save(folder)
    expected = np.array([model.vector(text) for text in TEXTS])
    assert fetch_encoder().encode(TEXTS) == pytest.approx(expected, abs=0.03)


def test_a_folder_is_converted_once_and_again_when_it_changes(folder):
    TinyModel().save(folder)
    assert chosen_encoder() is None
    first = fetch_encoder()
    assert (first.name, chosen_encoder()) == ("my model", first)
    TinyModel(seed=1).save(folder)
    assert chosen_encoder() is None
    assert fetch_encoder().fingerprint != first.fingerprint
    TinyModel().save(folder)
    assert fetch_encoder().fingerprint == first.fingerprint


def test_another_process_can_use_an_encoder_that_this_one_has_loaded(folder):
    TinyModel().save(folder)
    encoder = fetch_encoder()
    here = encoder.encode(TEXTS)
    assert apart(partial(pickle.loads(pickle.dumps(encoder)).encode, TEXTS)) == pytest.approx(here, abs=1e-5)


@pytest.mark.parametrize(
    ("card", "languages"),
    [("language: en", "en"), ("language:\n- multilingual\n- no\nlanguage_bcp47:\n- zh-CN", "nb no zh")],
)
def test_the_languages_are_those_of_the_card(folder, card, languages):
    TinyModel(card=f"---\n{card}\n---\n# Tiny").save(folder)
    assert fetch_encoder().languages == set(languages.split())


def test_a_card_may_be_saved_as_windows_does(folder):
    TinyModel(card="\ufeff---\r\nlanguage: [cs, en]\r\n---\r\n").save(folder)
    assert fetch_encoder().languages == {"cs", "en"}


@pytest.mark.parametrize("card", ["", "---\nlanguage: multilingual\n---"])
def test_a_card_that_names_no_language_stands_for_all(folder, card):
    TinyModel(card=card).save(folder)
    assert {"en", "is", "ja"} <= fetch_encoder().languages


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("config.json", '{"model_type": "mpnet"}', "my model uses mpnet, which Bilex cannot run"),
        ("config.json", "[]", "no readable config.json"),
        ("config.json", '{"model_type": "bert", "hidden_act": "gelu"}', "no readable config.json"),
        ("Pooling/config.json", '{"pooling_mode_lasttoken": true}', "uses pooling_mode=lasttoken"),
        ("modules.json", '[{"type": "models.LSTM", "path": "1"}]', "uses LSTM"),
        ("modules.json", "[1]", "no readable modules.json"),
        ("model.safetensors", "version 1 of a pointer", "no readable model.safetensors"),
        ("tokenizer.json", "{}", "no readable tokenizer.json"),
        ("README.md", "---\n[\n---", "no readable README.md"),
    ],
)
def test_a_model_that_cannot_be_run_is_refused_with_the_cause(folder, cache, name, content, message):
    (TinyModel().save(folder) / name).write_text(content)
    with pytest.raises(InputError, match=message):
        fetch_encoder()
    assert (chosen_encoder(), kept(cache)) == (None, [])


def test_a_folder_that_is_not_there_is_named(folder):
    with pytest.raises(InputError, match="my model, which is no folder"):
        fetch_encoder()
