"""Each signal guards against one kind of error. Here it must favour the right candidate over a wrong one of that kind.

The texts are model-written.
"""

from dataclasses import replace

import numpy as np
import pytest

from extraction.alignment import methods
from extraction.alignment.combined.features import features_of
from extraction.alignment.combined.proposers import all_proposers
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.combined.signals import all_signals
from extraction.alignment.combined.signals.word_matching import match
from extraction.alignment.combined.training import train
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions
from extraction.alignment.task import Knowledge, Task
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import Encodings
from extraction.models.weights import fitted_weights
from extraction.terms.phrases import as_term, look_up

FRENCH = """
    La machine asynchrone tourne. La race est ancienne. On aime la race. La tension monte. La haute tension tue.
    La basse tension chauffe. Le réactif est pur. Le freinage est lent. Le logiciel est neuf. Le vent souffle.
"""
ENGLISH = """
    The synchronous machine turns. The asynchronous machine stops. The race is long. The breed is old.
    The high voltage kills. The low voltage heats. The tension rises. The vn is small. The wind blows.
    The braking is slow. The brake is hot. We quote the word logiciel. The software is new. We buy from Reactif.
"""
PAIRS = [("haut", "high"), ("bas", "low"), ("machine", "machine"), ("freiner", "brake")]

# The signal, the task, a source term, its translation, and the error.
GUARDS = [
    ("Attestation", "sample", "foie", "liver", "hepar"),
    ("Code", "small", "vent", "wind", "vn"),
    ("Collocates", "small", "tension", "voltage", "tension"),
    ("Composition", "sample", "perte de poids", "weight loss", "weight"),
    ("Context", "sample", "insuline", "insulin", "vegetable"),
    ("FalseFriend", "small", "race", "breed", "race"),
    ("Form", "sample", "perte de poids", "weight loss", "weight loss loss"),
    ("Form", "sample", "foie", "liver", "livver"),
    ("Frequency", "sample", "foie", "liver", "thing"),
    ("Meaning", "sample", "perte de poids", "weight loss", "blood glucose"),
    ("Negation", "small", "machine asynchrone", "asynchronous machine", "synchronous machine"),
    ("Negation", "sample", "diabète de type 2", "type 2 diabetes", "type 1 diabetes"),
    ("Negation", "sample", "diabétique", "diabetic", "nondiabetic"),
    ("Reverse", "sample", "foie", "liver", "insulin"),
    ("Shape", "sample", "insuline", "insulin", "insulin resistance"),
    ("Spelling", "sample", "pancréas", "pancreas", "liver"),
    ("Surroundings", "sample", "insuline", "insulin", "vegetable"),
    ("Termhood", "sample", "insuline", "insulin", "thing"),
    ("Untranslated", "small", "logiciel", "software", "logiciel"),
    ("Untranslated", "small", "réactif", "reagent", "Reactif"),
    ("WordClass", "small", "freinage", "braking", "brake"),
    ("WordMatching", "sample", "perte de poids", "weight loss", "weight gain"),
    ("WordMatching", "sample", "perte de poids", "weight loss", "loss weight"),
]
TESTED_ELSEWHERE = {"Hubness", "Translated", "Equivalents"}  # below, in test_translated.py and test_equivalents.py


@pytest.fixture(scope="module")
def tasks(samples, index, store):
    sides = index("fr", " ".join(FRENCH.split())), index("en", " ".join(ENGLISH.split()))
    return {"sample": samples(), "small": Task(*sides, Knowledge({"d": PAIRS}), Options(encoder=False), store)}


def scored_with(task, term, candidates):
    """The term's shortlist, and the place on it of each of the candidates."""
    # A rejection puts any text on the list, and changes none of the values that the signals give it.
    model = replace(train(task), decisions=Decisions(rejected=tuple((term, text) for text in candidates)))
    *_, scored = Scorer(model).score([look_up(task.source, term)])
    pairs = scored.shortlist.pairs
    texts = [pairs.targets[column].text for column in pairs.column]
    return scored, [texts.index(as_term(task.target, text).text) for text in candidates]


@pytest.mark.parametrize(("signal", "task", "term", "right", "wrong"), GUARDS)
def test_a_signal_favours_the_translation_over_its_kind_of_error(tasks, signal, task, term, right, wrong):
    scored, places = scored_with(tasks[task], term, [right, wrong])
    (owner,) = [one for one in all_signals() if one.__name__ == signal]
    weights, values = train(tasks[task]).weights, scored.shortlist.values
    of_right, of_wrong = sum(weights[feature] * values[feature][places] for feature in features_of(owner))
    assert of_right > of_wrong + 0.01


def test_every_signal_has_such_a_test():
    assert {signal.__name__ for signal in all_signals()} == {guard[0] for guard in GUARDS} | TESTED_ELSEWHERE


def test_a_word_that_is_near_everything_is_a_hub(tasks):
    task = tasks["sample"]
    hubness = train(task).hubness
    everywhere, special = (hubness[task.column[task.target.find(word)]] for word in ("diabetes", "lentil"))
    assert everywhere > special


@pytest.mark.parametrize("with_encoder", [True, False])
def test_the_files_hold_a_weight_of_the_right_sign_for_every_feature_and_no_other(with_encoder):
    stored = fitted_weights(chosen_encoder() if with_encoder else None)
    features = [feature for owner in all_signals() + all_proposers() for feature in features_of(owner)]
    fitted = [feature for feature in features if not feature.reasoned]
    assert {*stored["ranking"]} == {feature.name for feature in fitted} | {"none"}
    assert all(stored["ranking"][feature.name] * feature.sign >= 0 for feature in fitted)
    assert stored["set_by_reasoning"] == {one.name: one.reasoned._asdict() for one in features if one.reasoned}


@pytest.mark.parametrize("seed", range(5))
def test_words_are_matched_one_to_one_and_the_best_pairs_first(seed):
    random = np.random.default_rng(seed)
    tables = random.random((40, 4, 4))
    sizes = random.integers(1, 5, (40, 2))
    for table, (height, width) in zip(tables, sizes, strict=True):
        table[height:], table[:, width:] = -np.inf, -np.inf
    for table, (height, width), found in zip(tables, sizes, match(tables), strict=True):
        expected = [-1] * 4
        for row, column in sorted(np.ndindex(height, width), key=lambda place: -table[place]):
            if expected[row] < 0 and column not in expected:
                expected[row] = column
        assert found.tolist() == expected


def test_an_encoder_without_weights_ranks_sensibly_whatever_its_scale(samples):
    class Narrow:
        """The real encoder with all its cosines above 0.9, as some encoders have them."""

        real = chosen_encoder()
        name, fingerprint, languages = "narrow", "narrow", real.languages

        def encode(self, texts):
            return self._narrowed(self.real.encode(texts))

        def encode_words(self, passages):
            return self._narrowed(self.real.encode_words(passages))

        def _narrowed(self, vectors):
            return np.hstack([vectors * 0.3, np.full((len(vectors), 1), 0.954, np.float32)])

    usual = samples({"dictionaries": {}})
    task = replace(usual, encodings=Encodings(Narrow(), usual.store))
    known = {"foie": "liver", "sang": "blood", "repas": "meal", "perte de poids": "weight loss"}
    ranked = methods.build(task).rank([look_up(task.source, text) for text in known])
    assert [found[0].text for found in ranked] == list(known.values())


def test_the_universal_encoder_is_used_only_when_asked_for(index, store, monkeypatch):
    assert chosen_encoder().name != "universal-sentence-encoder"
    monkeypatch.setenv("BILEX_ENCODER", "universal-sentence-encoder")
    sides = index("fr", " ".join(FRENCH.split())), index("en", " ".join(ENGLISH.split()))
    task = Task(*sides, Knowledge(), Options(), store, Encodings(chosen_encoder(), store))
    (found,) = methods.build(task).rank([look_up(task.source, "vent")])
    assert (task.encoder.name, found[0].text) == ("universal-sentence-encoder", "wind")
