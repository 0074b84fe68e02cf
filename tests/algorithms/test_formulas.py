"""Each formula against a case worked out on paper."""

import math

import numpy as np
import pytest
from scipy.sparse import csr_array

from extraction.alignment.combined import logit
from extraction.alignment.combined.features import AGAINST, FOR, NONE, Feature
from extraction.alignment.combined.signals.word_matching import shifted
from extraction.alignment.contexts import association
from extraction.alignment.published.direct import transfer_matrix
from extraction.alignment.published.interlingual import unions
from extraction.alignment.published.metasearch import fuse, normalise_lists
from extraction.alignment.published.thesaurus import Paths, concept_vectors
from extraction.alignment.published.unbalanced import merge
from extraction.pipeline.evaluation import Measures, Outcome, summarise
from extraction.similarity import Comparer


def matrix(*rows):
    return csr_array(np.array(rows, np.float32))


# The table is a=10, b=10, c=20, d=60, against expected counts of 6, 14, 24 and 56.
@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (
            "log-likelihood",
            10 * math.log(10 / 6) + 10 * math.log(10 / 14) + 20 * math.log(20 / 24) + 60 * math.log(60 / 56),
        ),
        ("mutual-information", math.log(10 / 6)),
        ("cubed-mutual-information", math.log(1000 / 6)),
        ("odds-ratio", math.log(10.5 * 60.5 / (10.5 * 20.5))),
    ],
)
def test_association(measure, expected):
    together, row, column = np.array([10.0, 1.0]), np.array([20.0, 50.0]), np.array([30.0, 50.0])
    assert association(measure, together, row, column, 100).tolist() == pytest.approx([expected, 0])


def test_similarities():
    query, targets = matrix([1, 2, 0]), matrix([2, 1, 2], [0, 0, 0])
    assert Comparer(targets, "cosine")(query)[0] == pytest.approx([4 / (3 * math.sqrt(5)), 0])
    assert Comparer(targets, "jaccard")(query)[0] == pytest.approx([2 / 6, 0])


def test_a_weight_is_shared_among_translations():
    links = matrix([1, 1, 0])
    assert transfer_matrix(links, np.array([30, 10, 5])).toarray()[0] == pytest.approx([0.75, 0.25, 0])
    assert transfer_matrix(links, None).toarray()[0] == pytest.approx([0.5, 0.5, 0])


def test_several_translations_give_their_maximum():
    assert unions(matrix([1, 0, 3], [2, 2, 1]), [[0, 1], [1]]).toarray().tolist() == [[2, 2, 3], [2, 2, 1]]


def test_metasearch():
    lists = normalise_lists(matrix([0.8, 0.4], [0.4, 0], [0, 0.2], [0, 0]))
    assert lists.toarray() == pytest.approx(np.array([[0.8, 0.4], [0.2, 0], [0, 0.05], [0, 0]]))
    nearest = matrix([0.9, 0.3, 0, 0])
    assert fuse(nearest, lists, theta=False, fewest=1)[0] == pytest.approx([1, 0.4 / 0.45])
    assert fuse(nearest, lists, theta=False, fewest=4)[0] == pytest.approx([1, 0])
    # With u = 4 and k = 2: θ is 2 (4 - 0) / (4 - 2) for the first, and 1 (4 - 1) / (4 - 2) for the second.
    assert fuse(nearest, lists, theta=True, fewest=1)[0] == pytest.approx([4, 1.5 * 0.4 / 0.45])


def test_a_vector_follows_the_examples_near_it():
    axes, offset = np.eye(3, dtype=np.float32), np.array([[-1, 1, 0]], np.float32)
    # The first is the example itself, and moves 0.7 of the way; the second is unrelated; the third is not allowed.
    moved = shifted(axes[[0, 2, 0]], axes[:1], offset, np.array([[True], [True], [False]]))
    assert moved == pytest.approx(np.array([np.array([0.3, 0.7, 0]) / math.sqrt(0.58), [0, 0, 1], [1, 0, 0]]))


def test_concept_vectors():
    words = matrix([2, 4, 0], [4, 0, 6], [0, 8, 8])
    vectors = concept_vectors(words, [[[0, 1]], [[0, 1], [2]], []])
    assert vectors.toarray().tolist() == [[3, 0, 0], [1.5, 4, 4], [0, 0, 0]]


def test_paths_with_two_parents_a_cycle_and_an_island():
    paths = Paths(8, [(1, 0), (2, 0), (3, 1), (4, 2), (4, 5), (5, 6), (6, 4)])
    assert paths.between([3, 4]) == {3, 1, 0, 2, 4}
    assert paths.between([2, 6, 7]) == {2, 4, 6, 7}


def test_merging_parts():
    parts = [np.array([[0.6, 0.2, 0.4]], np.float32), np.array([[0.1, 0.3, 0]], np.float32)]
    assert merge(parts, "mean-score")[0] == pytest.approx([0.35, 0.25, 0.2])
    assert 1 / merge(parts, "harmonic-rank")[0] == pytest.approx([2 / (1 + 1 / 2), 2 / (1 / 3 + 1), 2 / (1 / 2)])


def test_measures():
    measures = Measures.of([1, 4, 0, 25])
    assert [measures.precision[rank - 1] for rank in (1, 5, 20)] == [25, 50, 50]
    assert (measures.reciprocal_rank, measures.found, measures.mean_rank) == pytest.approx((32.25, 3, 10))
    assert measures.rank_deviation == pytest.approx(math.sqrt((81 + 36 + 225) / 3))
    groups = summarise([Outcome(1, 10, False), Outcome(0, 11, True), Outcome(2, 101, True)])
    assert {name: group.terms for name, group in groups.items()} == {
        "all": 3,
        "single": 1,
        "complex": 2,
        "2–10": 1,
        "11–50": 1,
        "> 100": 1,
    }


def test_chances_leave_room_for_none():
    assert logit.chances(np.log([3.0, 1.0, 1.0]), np.array([0, 0, 1])) == pytest.approx([0.6, 0.2, 0.5])


def test_fitting_recovers_the_weights_that_made_the_data():
    random = np.random.default_rng(0)
    good, bad, idle = Feature(FOR), Feature(AGAINST), Feature(FOR)
    signals = {feature: random.normal(size=4000 * 5).astype(np.float32) for feature in (good, bad, idle)}
    truth = {good: 2.0, bad: -1.0, idle: 0.0, NONE: 1.5}
    rows = np.repeat(np.arange(4000), 5)
    chances = logit.chances(logit.log_odds(signals, truth), rows).reshape(-1, 5)
    right = np.arange(5) == (random.random((4000, 1)) > chances.cumsum(axis=1)).sum(axis=1, keepdims=True)
    start = {good: 0.1, bad: -0.1, idle: 0.1, NONE: 0.0}
    assert logit.fit(signals, rows, right.ravel(), start, 0.01) == pytest.approx(truth, abs=0.15)
    assert logit.fit(signals, rows, right.ravel(), start, 1e7) == pytest.approx(start, abs=0.01)
