"""The vectorised methods against plain loops, on random corpora."""

import math
import random
from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from extraction.alignment import methods
from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.contexts import Contexts
from extraction.alignment.options import Options
from extraction.alignment.parts import Parts
from extraction.alignment.task import Knowledge, Task
from extraction.formats.termbases.skos import Thesaurus
from extraction.languages import get_language
from extraction.similarity import Comparer, best_columns
from extraction.terms.extract import extract
from extraction.tokens import Tokens

WORDS = 24
SEEDS = range(3)


def random_index(seed, prefix):
    """Nouns between function words, in three documents."""
    chance = random.Random(seed)
    strings = [f"{prefix}{chr(97 + n)}q" for n in range(WORDS)] + ["thus"]
    forms = np.array(
        [WORDS if chance.random() < 0.55 else min(chance.randrange(WORDS), chance.randrange(WORDS)) for _ in range(900)]
    )
    places = np.arange(len(forms))
    tag = np.where(forms == WORDS, ord("X"), ord("N")).astype(np.uint8)
    tokens = Tokens(strings, forms, forms.copy(), tag, places * 6, places * 6 + 5, places // 30, places // 300)
    return extract(tokens, get_language("en"))


def counts_by_loop(index, window):
    tokens = index.tokens
    occurrences = list(zip(index.unit.tolist(), index.first.tolist(), index.last.tolist(), strict=True))
    words = sorted((first, unit) for unit, first, last in occurrences if first == last and index.frequency[unit] > 1)
    counts = defaultdict(Counter)
    for unit, first, last in occurrences:
        if window:
            near = [word for word in words if word[0] < first][-window:] + [word for word in words if word[0] > last][
                :window
            ]
        else:
            near = [
                w
                for w in words
                if abs(tokens.sentence[w[0]] - tokens.sentence[first]) <= 1 and w[1] not in index.words[unit]
            ]
        counts[unit].update(word for at, word in near if tokens.document[at] == tokens.document[first] and word != unit)
    return counts


def vectors_by_loop(index):
    """Mutual information over a window of 3."""
    counts = counts_by_loop(index, 3)
    columns = sum(
        (counts[unit] for unit in range(len(index)) if index.length[unit] == 1 and index.frequency[unit] > 1), Counter()
    )
    return {
        unit: {word: max(math.log(n * columns.total() / (row.total() * columns[word])), 0) for word, n in row.items()}
        for unit, row in ((unit, counts[unit]) for unit in range(len(index)))
    }


def similarity(one, other, measure):
    pairs = [(one.get(key, 0), other.get(key, 0)) for key in one.keys() | other.keys()]
    if measure == "jaccard":
        return sum(map(min, pairs)) / (sum(map(max, pairs)) or 1)
    return sum(a * b for a, b in pairs) / (math.hypot(*one.values()) * math.hypot(*other.values()) or 1)


class Case:
    def __init__(self, seed, store, **options):
        source, target = random_index(seed, "sa"), random_index(seed + 100, "to")
        chance = random.Random(seed)
        ours, theirs = (np.flatnonzero((side.length == 1) & (side.frequency > 1)).tolist() for side in (source, target))
        self.entries = {word: chance.sample(theirs, chance.choice([1, 1, 2])) for word in chance.sample(ours, 14)}
        self.concepts = [(chance.choice(ours), chance.choice(theirs)) for _ in range(12)]
        self.concepts = list({s: (s, t) for s, t in self.concepts}.values())
        self.parents = [chance.randrange(child) for child in range(1, len(self.concepts))]
        thesaurus = Thesaurus(
            {str(n): {"en": [source.texts[s], target.texts[t]]} for n, (s, t) in enumerate(self.concepts)},
            [(str(child), str(parent)) for child, parent in enumerate(self.parents, 1)],
        )
        pairs = [(source.texts[s], target.texts[t]) for s, targets in self.entries.items() for t in targets]
        plain = {
            "same_kind": False,
            "add_cognates": False,
            "add_compositional": False,
            "neighbours": 4,
            "list_size": 10,
            "damp": False,
            "mask": False,
        }
        plain |= dict.fromkeys(("source_association", "target_association"), "mutual-information")
        self.task = Task(source, target, Knowledge({"d": pairs}, thesaurus), Options(**plain | options), store)
        self.ours, self.theirs = vectors_by_loop(source), vectors_by_loop(target)
        self.pool, self.sources = self.task.pool.tolist(), ours[:5]

    def check(self, scores_of):
        found = methods.build(self.task).scores(self.task.source.terms(self.sources))
        assert found.any()
        assert found == pytest.approx(np.array([scores_of(source) for source in self.sources]), abs=2e-5, rel=1e-4)

    def to_pool(self, vector, measure):
        return [similarity(vector, self.theirs[target], measure) for target in self.pool]

    def direct(self, source, measure):
        carried, frequency = Counter(), self.task.target.frequency
        for word, weight in self.ours[source].items():
            for target in self.entries.get(word, ()):
                carried[target] += weight * frequency[target] / frequency[self.entries[word]].sum()
        reachable = {target for targets in self.entries.values() for target in targets}
        return [
            similarity(carried, {w: v for w, v in self.theirs[t].items() if w in reachable}, measure) for t in self.pool
        ]

    def nearest(self, source, measure):
        scored = [
            (similarity(self.ours[source], self.ours[word], measure), word) for word in self.entries if word != source
        ]
        return sorted(scored, reverse=True)[: self.task.options.neighbours]

    def union(self, word):
        vectors = [self.theirs[target] for target in self.entries[word]]
        return {key: max(vector.get(key, 0) for vector in vectors) for key in set().union(*vectors)}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("window", [1, 3, None])
def test_counts(seed, window):
    index = random_index(seed, "sa")
    found = Contexts(index, "odds-ratio", window).counts(index.terms(range(len(index)))).toarray()
    expected = counts_by_loop(index, window)
    assert found.tolist() == [[expected[unit][word] for word in range(len(index))] for unit in range(len(index))]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("measure", ["cosine", "jaccard"])
class TestDictionaryMethods:
    def test_direct(self, seed, measure, store):
        case = Case(seed, store, method="direct", similarity=measure)
        case.check(lambda source: case.direct(source, measure))

    def test_interlingual(self, seed, measure, store):
        case = Case(seed, store, method="interlingual", similarity=measure)
        case.check(
            lambda s: sum(w * np.array(case.to_pool(case.union(e), measure)) for w, e in case.nearest(s, measure))
        )

    def test_interlingual_masked(self, seed, measure, store):
        case = Case(seed, store, method="interlingual", similarity=measure, mask=True)

        def without_own(entry):
            return np.array(case.to_pool(case.union(entry), measure)) * ~np.isin(case.pool, case.entries[entry])

        case.check(lambda source: sum(weight * without_own(entry) for weight, entry in case.nearest(source, measure)))

    def test_centroid(self, seed, measure, store):
        case = Case(seed, store, method="centroid", similarity=measure)

        def scores(source):
            nearest, centre = case.nearest(source, measure), Counter()
            for weight, entry in nearest:
                centre.update(
                    {key: value * weight / sum(w for w, _ in nearest) for key, value in case.union(entry).items()}
                )
            return case.to_pool(centre, measure)

        case.check(scores)

    def test_metasearch(self, seed, measure, store):
        case = Case(seed, store, method="metasearch", similarity=measure, neighbours=8, list_size=60)
        lists = {
            entry: dict(sorted(enumerate(case.to_pool(case.union(entry), measure)), key=lambda item: -item[1])[:60])
            for entry in case.entries
        }
        best = max(max(found.values()) for found in lists.values())
        lists = {entry: {t: s * max(found.values()) / best for t, s in found.items()} for entry, found in lists.items()}

        def score(column, nearest):
            chosen, every = ([lists[e][column] for e in entries if column in lists[e]] for entries in (nearest, lists))
            theta = len(chosen) * (len(lists) - (8 - len(chosen))) / max(len(lists) - len(every), 1)
            return theta * sum(chosen) / sum(every) if len(chosen) >= 4 else 0

        case.check(
            lambda s: [score(column, [e for _, e in case.nearest(s, measure)]) for column in range(len(case.pool))]
        )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("method", "mix"), [("thesaurus", 0), ("hierarchical", 0), ("hierarchical", 0.3)])
def test_thesaurus_methods(seed, method, mix, store):
    case = Case(seed, store, method=method, mix=mix)

    def ancestry(concept):
        return {concept} | (ancestry(case.parents[concept - 1]) if concept else set())

    def scores(source):
        cosines = [similarity(case.ours[source], case.ours[word], "cosine") for word, _ in case.concepts]
        nearest = sorted(range(len(cosines)), key=lambda concept: -cosines[concept])[:4]
        chosen = set(nearest)
        if method == "hierarchical":
            for one, other in ((ancestry(a), ancestry(b)) for a in nearest for b in nearest):
                chosen |= (one ^ other) | {max(one & other)}
        total = np.zeros(len(case.pool))
        for concept in chosen:
            given_concept = np.array(case.to_pool(case.theirs[case.concepts[concept][1]], "cosine"))
            total += cosines[concept] / sum(cosines[c] for c in chosen) * given_concept / given_concept.sum()
        direct = np.array(case.direct(source, "jaccard"))
        return (1 - mix) * total + mix * direct / direct.sum()

    case.check(scores)


@pytest.mark.parametrize("seed", SEEDS)
def test_soft_composition(seed):
    source, target = Parts(random_index(seed, "sa")), Parts(random_index(seed + 100, "to"))
    generator = np.random.default_rng(seed)
    table = (
        generator.random((source.size, target.size)) * (generator.random((source.size, target.size)) < 0.2)
    ).astype(np.float32)
    sources, targets = (np.flatnonzero(side.index.length > 1)[:15] for side in (source, target))
    rows, columns = np.indices((15, 15)).reshape(2, -1)
    found = Coverage(csr_array(table), Segments.of(target, target.index.terms(targets), True)).measure(
        Segments.of(source, source.index.terms(sources), False), np.zeros(15, int), rows, columns, table.max(0)
    )
    for pair, (one, other) in enumerate(zip(sources[rows].tolist(), targets[columns].tolist(), strict=True)):
        ours, theirs = [0.0] * len(source.atoms(one)), [0.0] * len(target.atoms(other))
        for part, start, end in (
            segment for segment in source.segments(source.index.term(one)) if segment[2] - segment[1] < len(ours)
        ):
            for translation, first, last in target.segments(target.index.term(other)):
                ours[start:end] = [max(value, table[part, translation]) for value in ours[start:end]]
                theirs[first:last] = [max(value, table[part, translation]) for value in theirs[first:last]]
        means = [math.prod(value + 0.05 for value in side) ** (1 / len(side)) for side in (ours, theirs)]
        assert found.of_source[pair] == pytest.approx(sum(ours) / len(ours), abs=1e-5)
        assert found.of_both[pair] == pytest.approx(math.sqrt(means[0] * means[1]) - 0.05, abs=1e-5)
        claims = [table[:, atom].max() - cover for atom, cover in zip(target.atoms(other), theirs, strict=True)]
        assert found.claimed[pair] == pytest.approx(max(0, *claims), abs=1e-5)


@given(st.integers(0, 999), st.integers(1, 900), st.integers(1, 12))
def test_best_columns(seed, width, count):
    scores = np.random.default_rng(seed).integers(0, 200, (3, width)).astype(np.float32)
    columns = best_columns(scores, count)
    assert np.take_along_axis(scores, columns, 1).tolist() == [
        sorted(row, reverse=True)[:count] for row in scores.tolist()
    ]
    assert all(len(set(row)) == len(row) for row in columns.tolist())


@pytest.mark.parametrize("measure", ["cosine", "jaccard"])
def test_wide_vectors(measure):
    generator = np.random.default_rng(0)
    rows = (generator.random((8, 700)) * (generator.random((8, 700)) < 0.3)).astype(np.float32)
    expected = [[similarity(dict(enumerate(a)), dict(enumerate(b)), measure) for b in rows[3:]] for a in rows[:3]]
    assert Comparer(csr_array(rows[3:]), measure)(csr_array(rows[:3])) == pytest.approx(np.array(expected), abs=1e-5)
