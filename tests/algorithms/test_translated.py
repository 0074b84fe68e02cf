"""Translated text. The sentences are model-written, or drawn from a seeded grammar."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy import sparse

from extraction import indexing, pipeline
from extraction.alignment import methods
from extraction.alignment.combined.training import train
from extraction.alignment.options import Options
from extraction.alignment.task import Knowledge, Task
from extraction.formats.documents import read_documents
from extraction.terms.examples import concordance
from extraction.terms.phrases import look_up, unattested
from extraction.translated import sentences
from extraction.translated.anchors import anchors, landmarks, longest_chain
from extraction.translated.beads import BeadScorer, Text
from extraction.translated.sentence_corpus import incidence
from extraction.translated.sentence_pairs import UNCORRECTED, Corrections, DocumentInfo
from tests.server import Process

VOCABULARY = 3000


def drawn(chance, count):
    """Sentences as lists of words. A word's translation has the same number."""
    return [[int(VOCABULARY ** chance.random()) - 1 for _ in range(chance.randint(3, 20))] for _ in range(count)]


def as_text(lines, chance, stretch=1.0, known=lambda word: word % 3 == 0):
    places = [(row, word) for row, line in enumerate(lines) for word in line if known(word)]
    bags = incidence(*np.array(places, np.int64).reshape(-1, 2).T, (len(lines), VOCABULARY))
    lengths = [max(1, round(6 * len(line) * stretch * chance.uniform(0.9, 1.1))) for line in lines]
    return Text(np.array(lengths), bags, bags)


def translated(lines, chance):
    """Both sides with omissions, splits and merges, and the beads that are right."""
    source, target, beads = [], [], set()
    for line in lines:
        halves = [line[: len(line) // 2], line[len(line) // 2 :]]
        fates = [([line], [line]), ([line], []), ([], [line]), (halves, [line]), ([line], halves)]
        (ours, theirs), *_ = chance.choices(fates, [84, 3, 3, 5, 5])
        if ours and theirs:
            beads.add((len(source), len(source) + len(ours), len(target), len(target) + len(theirs)))
        source += ours
        target += theirs
    return source, target, beads


def aligned(source, target):
    same = sparse.eye_array(VOCABULARY, format="csr")
    chain = longest_chain(anchors(landmarks(source.words), landmarks(target.words), same))
    return sentences.align_sentences(source, target, chain, 0.5)


@pytest.mark.parametrize("seed", range(5))
def test_omitted_split_and_merged_sentences_are_aligned(seed):
    chance = random.Random(seed)
    source, target, right = translated(drawn(chance, 400), chance)
    found = aligned(as_text(source, chance), as_text(target, chance, chance.uniform(0.4, 2.5)))
    assert len(right.intersection(map(tuple, found.beads[found.is_sure].tolist()))) > 0.88 * len(right)


def test_a_missing_chapter_is_stepped_over():
    chance = random.Random(0)
    lines = drawn(chance, 900)
    whole, cut = as_text(lines, chance), as_text(lines[:200] + lines[700:], chance)
    for beads in (aligned(whole, cut).beads, aligned(cut, whole).beads[:, [2, 3, 0, 1]]):
        assert sum(ours - theirs == (500 if theirs >= 200 else 0) for ours, _, theirs, _ in beads.tolist()) > 380


@pytest.mark.parametrize("seed", range(5))
def test_strangers_give_little_evidence(seed):
    chance = random.Random(seed)
    found = aligned(as_text(drawn(chance, 300), chance), as_text(drawn(chance, 300), chance))
    assert found.is_sure.sum() < 75


@pytest.mark.parametrize("seed", range(40))
def test_beads_ascend_whatever_the_sizes_and_anchors(seed):
    chance = random.Random(seed)
    sizes = [chance.choice([1, 2, 3, 9, 60, 700]) for _ in range(2)]
    points = np.array([[chance.randrange(size) for size in sizes] for _ in range(chance.randrange(6))], np.int64)
    texts = [as_text(drawn(chance, size), chance) for size in sizes]
    beads = sentences.align_sentences(*texts, longest_chain(points.reshape(-1, 2)), 0.5).beads
    for size, ranges in zip(sizes, np.hsplit(beads, 2), strict=True):
        assert (np.diff([0, *ranges.ravel(), size]) >= 0).all()
        assert (ranges[:, 1] > ranges[:, 0]).all()


@pytest.mark.parametrize("seed", range(6))
def test_the_path_is_as_good_as_a_plain_loop_finds(seed, monkeypatch):
    monkeypatch.setattr(sentences, "_BLOCK", 4)
    chance = random.Random(seed)
    source, target, _ = translated(drawn(chance, 9), chance)
    scorer = BeadScorer(as_text(source, chance), as_text(target, chance), 1, 0.5)
    best = {(0, 0): 0}
    for row, column in list(np.ndindex(len(source) + 1, len(target) + 1))[1:]:
        gains = {(1, 0): sentences._OMISSION, (0, 1): sentences._OMISSION}
        if row and column:
            scores = scorer.scores(np.array([row]), np.array([column]), list(sentences._BEADS))[:, 0]
            gains |= {
                shape: prior + score for (shape, prior), score in zip(sentences._BEADS.items(), scores, strict=True)
            }
        best[row, column] = max(best.get((row - a, column - b), -np.inf) + gain for (a, b), gain in gains.items())
    rows = len(source) + 1
    _, gains = sentences._best_path(scorer, np.zeros(rows, np.int64), np.full(rows, len(target) + 1))
    assert gains.sum() == pytest.approx(best[len(source), len(target)], abs=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_the_chain_of_anchors_is_the_longest(seed):
    points = np.random.default_rng(seed).integers(0, 6, (9, 2))

    def ascends(chain):
        return all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(chain))

    ordered = sorted(points.tolist())
    longest = max(size for size in range(7) if any(map(ascends, combinations(ordered, size))))
    chain = longest_chain(points).tolist()
    assert (len(chain), ascends(chain)) == (longest, True)


WORDS = """
    猫:cat 犬:dog 馬:horse 鳥:bird 魚:fish 山:mountain 川:river 海:sea 森:forest
    橋:bridge 船:boat 家:house 机:desk 窓:window 本:book 紙:paper 石:stone 花:flower
    雪:snow 星:star 医者:doctor 先生:teacher 学校:school 病院:hospital 電車:train 時計:clock 鏡:mirror
    鍵:key 靴:shoe 帽子:hat 卵:egg 塩:salt 島:island 庭:garden 城:castle 道:road
"""
NOUNS = [pair.split(":") for pair in WORDS.split()]


def story(seed, length=60):
    """A Japanese text and its translation, which share no number, name or letter."""
    chance = random.Random(seed)
    lines = [chance.sample(NOUNS, chance.choice([1, 2, 3, 5, 8, 12])) for _ in range(length)]
    japanese = "".join("と".join(noun for noun, _ in line) + "を見た。" for line in lines)
    return japanese, " ".join("We saw the " + " and the ".join(noun for _, noun in line) + "." for line in lines)


@pytest.fixture(scope="module")
def stories(index, store):
    """Stories 0 to 2 are on both sides, 3 and 4 on one each, and the English of 5 is in two files."""
    source = {str(seed): story(seed, 50 + 15 * seed)[0] for seed in (0, 1, 2, 3, 5)}
    target = {str(seed): story(seed, 50 + 15 * seed)[1] for seed in (2, 4, 0, 1)}
    halves = story(5, 125)[1].split(". ")
    target |= {"5a": ". ".join(halves[:70]) + ".", "5b": ". ".join(halves[70:])}
    task = Task(
        index("ja", *source.values()), index("en", *target.values()), Knowledge(), Options(encoder=False), store
    )

    def find(corrections=UNCORRECTED):
        infos = [list(map(DocumentInfo, side)) for side in (source, target)]
        return {one[:2]: one for one in pipeline.sentence_pairs(task, *infos, corrections).documents}

    return find


def test_documents_are_paired_by_content_alone(stories):
    found = stories()
    assert set(found) >= {("0", "0"), ("1", "1"), ("2", "2")}
    assert all(source == target[0] for source, target in found)
    assert found["1", "1"][2:] == ("found", 65, 1, 1)


def test_an_owner_corrects_the_pairs(stories):
    found = stories(Corrections([("3", "4"), ("1", "1"), ("gone", "0")], [("1", "1")]))
    assert found["3", "4"].origin == "forced"
    assert ("1", "1") not in found
    assert found["0", "0"].origin == "found"


def test_a_book_is_paired_with_its_chapters(index, store):
    chance = random.Random(0)
    lines = [(*chance.choice(NOUNS), 1000 + number) for number in range(90)]
    book = "".join(f"{year}年に{noun}を見た。" for noun, _, year in lines)
    chapters = [" ".join(f"In {year} we saw a {noun}." for _, noun, year in lines[n : n + 30]) for n in (60, 0, 30)]
    task = Task(index("ja", book), index("en", *chapters), Knowledge(), Options(encoder=False), store)
    found = pipeline.sentence_pairs(task, [DocumentInfo("book")], list(map(DocumentInfo, "cab")))
    assert sorted(found.sentences[:, [0, 2]].tolist()) == [[n, (n + 30) % 90] for n in range(90)]


def test_comparable_documents_are_not_paired(samples):
    task = samples(encoder=False)
    infos = list(map(DocumentInfo, "abcdef"))
    assert pipeline.with_sentence_pairs(task, infos, infos) is task
    assert "aligned" not in train(task).weights
    term = look_up(task.target, "insulin")
    (found,) = pipeline.pair_evidence(task, [look_up(task.source, "insuline")], [[term]])
    assert (found.pairs, found.candidates[0].pairs, found.translations) == (0, 0, ())


UNITS = [
    ("Le foc est déchiré.", "The jib is torn."),
    ("Le marin hisse le foc.", "The sailor hoists the jib."),
    ("Le foc est mouillé. Le pont aussi.", "The jib is wet, and so is the deck."),
    ("Le capitaine range le foc.", "The captain stows the jib."),
    ("Le marin répare le foc.", "The sailor mends the headsail."),
    ("Le capitaine regarde le foc.", "The captain watches the headsail."),
    ("Le marin lave le pont.", "The sailor washes the deck."),
    ("Le capitaine répare le pont.", "The captain mends the deck."),
    ("Le marin regarde la mer.", "The sailor watches the sea."),
    ("Le capitaine hisse le drapeau.", "The captain hoists the flag."),
    ("Le marin range le drapeau.", "The sailor stows the flag."),
    ("Le drapeau est déchiré.", "The flag is torn."),
    ("Le drapeau est mouillé.", "The flag is wet."),
    ("Le safran tourne quand le marin pousse la barre.", "The rudder turns when the sailor pushes the tiller."),
    ("Le safran est lourd et le capitaine lave la barre.", "The rudder is heavy and the captain washes the tiller."),
    ("Le marin lave la drisse.", "The sailor washes the halyard."),
    ("Le marin regarde la jauge.", "The sailor watches the rule for tonnage."),
    ("Le capitaine range la jauge.", "The captain stows the rule for tonnage."),
    ("Le capitaine lave la jauge.", "The captain washes the rule for tonnage."),
]


def tmx(units):
    unit = '<tu><tuv xml:lang="fr-CA"><seg>{}</seg></tuv><tuv xml:lang="en-GB"><seg>{}</seg></tuv></tu>'
    return f'<tmx version="1.4"><header/><body>{"".join(unit.format(*pair) for pair in units)}</body></tmx>'.encode()


@pytest.fixture(scope="module")
def memory(store):
    """A task over two memories that overlap, and each side's texts."""
    files = tmx([*UNITS[:12], UNITS[0], ("Le foc est neuf.", "")]), tmx([*UNITS[:3], *UNITS[12:]])
    sides = [[one for file in files for one in read_documents("m.tmx", file, code)] for code in ("fr", "en")]
    texts = [[document.text for document in side] for side in sides]
    indexes = [
        indexing.index_corpus(indexing.index_name(side, code), side, code, store)
        for side, code in zip(texts, ("fr", "en"), strict=True)
    ]
    infos = [[DocumentInfo(one.digest, one.file_id, one.segments) for one in side] for side in sides]
    plain = Task(*indexes, Knowledge(), Options(encoder=False), store)
    task = pipeline.with_sentence_pairs(plain, *infos)
    assert task.fingerprint != plain.fingerprint
    return task, texts


def test_repeated_and_empty_units_do_not_count(memory):
    task, _ = memory
    assert len(task.sentence_pairs) == len(UNITS)
    assert [one.origin for one in task.sentence_pairs.documents] == ["file", "file"]


def test_each_translation_has_its_count_and_its_places(memory):
    task, texts = memory
    candidates = [look_up(task.target, "jib"), look_up(task.target, "sailor"), unattested(task.target, "spinnaker")]
    sources = [look_up(task.source, "foc"), look_up(task.source, "drapeau")]
    foc, drapeau = pipeline.pair_evidence(task, sources, [candidates, []])
    assert (foc.pairs, [one.pairs for one in foc.candidates]) == (6, [4, 2, 0])
    assert [(one.term.text, one.pairs) for one in foc.translations] == [("jib", 4), ("headsail", 2)]
    assert (foc.is_inconsistent, drapeau.is_inconsistent) == (True, False)

    shown = []
    for side, (index, word) in enumerate(((task.source, "foc"), (task.target, "jib"))):
        numbered = {number: text for number, _, text in concordance.sentences(index, enumerate(texts[side]))}
        passages = [example[side] for example in foc.candidates[0].examples]
        assert [numbered[number][start:end] for one in passages for number, start, end in one.places] == [word] * 4
        shown.append([" ".join(numbered[number] for number in one.sentences) for one in passages])
    assert sorted(zip(*shown, strict=True)) == sorted(UNITS[:4])


@pytest.mark.parametrize(
    ("source", "target", "reason"),
    [
        ("foc", "jib", "In 4 of 6 sentence pairs"),
        ("safran", "rudder", "In 2 of 2 sentence pairs"),  # which always comes with the next
        ("barre", "tiller", "In 2 of 2 sentence pairs"),
        ("drisse", "halyard", "In its only sentence pair"),
    ],
)
def test_the_ranking_uses_the_pairs(memory, source, target, reason):
    task, _ = memory
    ((best, *_),) = methods.build(task).rank([look_up(task.source, source)])
    assert best.text == target
    assert reason in map(str, best.reasons)


def test_a_phrase_that_no_pattern_caught_is_proposed(memory):
    task, _ = memory
    assert task.target.find("rule for tonnage") is None
    (found,) = methods.build(task).rank([look_up(task.source, "jauge")])
    assert "rule for tonnage" in [one.text for one in found[:5]]


def test_one_file_is_both_sides_on_the_command_line(tmp_path):
    file, terms, output = tmp_path / "memory.tmx", tmp_path / "terms", tmp_path / "out"
    file.write_bytes(tmx(UNITS))
    terms.write_text("foc\n")
    sides = "--source", file, "--target", file, "--source-lang", "fr", "--target-lang", "en"
    done = Process(tmp_path / "data").command("align", *sides, "--terms", terms, "--output", output, "--no-encoder")
    assert f"Sentence pairs: {len(UNITS)}" in done.stderr
    best = output.read_text().splitlines()[1]
    assert best.startswith("foc\t1\tjib\t")
    assert "In 4 of 6 sentence pairs" in best
