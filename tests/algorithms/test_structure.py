"""Results never change once built, and a proposer or a signal is one class."""

import random
from dataclasses import FrozenInstanceError, replace

import pytest

from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined import proposers, signals
from extraction.alignment.combined.features import FOR, Feature, set_to
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.combined.training import train
from extraction.alignment.combined.update import update
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.messages import Message
from extraction.store import FolderStore, pack
from extraction.terms.index import TermIndex
from extraction.terms.phrases import look_up, unattested
from tests.rounding import Ranking

PAIRS = [("insuline", "insulin"), ("sang", "blood"), ("perte de poids", "weight loss"), ("repas", "diet")]


def phrases(index, chance, count):
    """Stretches of the corpus, most of which no pattern caught."""
    tokens = index.tokens
    starts = chance.sample(range(len(tokens) - 3), count)
    return [" ".join(tokens.strings[form] for form in tokens.form[n : n + chance.randint(1, 3)]) for n in starts]


def answers(task, texts, decisions):
    terms = pipeline.select_terms(task.source, 0, texts).terms
    ranked = pipeline.rank_terms(methods.build(task, decisions), terms)
    return {
        term.text: Ranking((one.text, one.score, *map(str, one.reasons)) for one in found) for term, found in ranked
    }


def loaded_again(task, store):
    source, target = (TermIndex.from_record(index.to_record()) for index in (task.source, task.target))
    return replace(task, source=source, target=target, store=store)


@pytest.mark.parametrize("method", ["combined", "direct", "compositional"])
def test_a_result_does_not_depend_on_what_was_asked_before(samples, tmp_path, method):
    chance = random.Random(method)
    used = samples(method=method)
    for _ in range(3):
        earlier = Decisions(tuple(chance.sample(PAIRS, 2)), tuple(chance.sample(PAIRS, 1)))
        assert answers(used, phrases(used.source, chance, 8), earlier)
    texts = [*phrases(used.source, chance, 12), "insuline"]
    fresh = loaded_again(used, FolderStore(tmp_path))
    for decisions in (UNDECIDED, Decisions(tuple(PAIRS[:2]), tuple(PAIRS[3:]))):
        expected = answers(fresh, texts, decisions)
        assert answers(used, texts, decisions) == expected
        assert answers(loaded_again(used, used.store), texts, decisions) == expected
        assert answers(used, ["insuline"], decisions)["insuline"] == expected["insuline"]


def test_an_index_and_a_model_cannot_be_changed(samples):
    task = samples()
    model = train(task)
    for value, name in ((task.source, "texts"), (task, "knowledge"), (model, "weights")):
        with pytest.raises(FrozenInstanceError):
            setattr(value, name, None)
    for array in (task.source.first, task.source.termhood, task.source.tokens.form, model.table.data):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    before = pack(model.to_record())
    assert pack(update(model, Decisions(tuple(PAIRS))).to_record()) != before == pack(model.to_record())


def test_a_proposer_may_name_what_the_corpus_lacks(samples, monkeypatch):
    class Archaic(Proposer):
        archaic = set_to(9, because="it is a test")

        def propose(self, source):
            return [Proposal(unattested(self.task.target, "insulin hormone"), {self.archaic: 1}, Message("Of old"))]

    usual = proposers.all_proposers()
    monkeypatch.setattr(proposers, "all_proposers", lambda: [*usual, Archaic])
    task = samples()
    (found,) = methods.build(task).rank([look_up(task.source, "insuline")])
    assert [(one.is_attested, str(one.reasons[0])) for one in found if one.text == "insulin hormone"] == [
        (False, "Of old")
    ]


def test_a_signal_without_a_weight_is_an_error(samples, monkeypatch):
    with pytest.raises(TypeError, match="has no features"):
        type("Weightless", (Signal,), {})
    unweighed = type("Unweighed", (Signal,), {"unweighed": Feature(FOR)})
    usual = signals.all_signals()
    monkeypatch.setattr(signals, "all_signals", lambda: [*usual, unweighed])
    with pytest.raises(KeyError, match="unweighed"):
        train(samples())
