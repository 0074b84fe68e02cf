import random

from hypothesis import given
from hypothesis import strategies as st

from extraction.alignment.published.ostia import Ostia
from extraction.alignment.published.transducer import training_pairs
from extraction.alignment.rewriting import Rewriter, letter_outputs

ROOTS = "bio géo cardio neuro hydro radio psycho patho morpho immuno".split()
ENDINGS = [("ique", "ic"), ("ie", "y")]
PAIRS = [
    (root + ours, root.replace("é", "e") + theirs)
    for root in ROOTS
    for ours, theirs in (("logique", "logical"), ("graphie", "graphy"), ("métrie", "metry"))
]


def test_the_papers_six_examples():
    machine = Ostia([("", "D"), ("a", "AE"), ("ab", "ABF"), ("abc", "ABCE"), ("abcb", "ABCBF"), ("abcbc", "ABCBCE")])
    assert [machine.translate(word) for word in ("abcbcbc", "abca", "")] == ["ABCBCBCE", None, "D"]
    assert len(machine) == 3


@given(st.dictionaries(st.text("abc", max_size=6), st.text("xyz", max_size=6), max_size=25), st.booleans())
def test_ostia_never_contradicts_an_example(examples, aligned):
    machine = Ostia(examples.items(), aligned)
    assert {word: machine.translate(word) for word in examples} == examples


def test_ostia_generalises_from_aligned_letters():
    chance = random.Random(0)
    roots = ["".join(chance.choices("abcdeilmnorstu", k=6)) for _ in range(40)]
    pairs = [(root + ours, root + theirs) for root in roots for ours, theirs in [chance.choice(ENDINGS)]]
    seen, unseen = pairs[:20], pairs[20:]
    machines = Ostia(seen, aligned=True), Ostia(seen)
    aligned, published = (sum(machine.translate(word) == right for word, right in unseen) for machine in machines)
    assert aligned >= 10
    assert aligned > published


@given(st.text("abcé", max_size=8), st.text("abce", max_size=8))
def test_letter_outputs_spell_the_target(source, target):
    outputs = letter_outputs(source, target)
    assert ("".join(outputs), len(outputs)) == (target, len(source) + 1)


def test_the_weighted_model_tells_an_exception_from_a_rule():
    rewriter = Rewriter.trained_on([*PAIRS, ("photographie", "photograph")])
    found = rewriter.rewrite(["tomographie", "zoologique"], 5)
    assert (
        [outputs[0][0] for outputs in found]
        == rewriter.likeliest(["tomographie", "zoologique"])
        == ["tomography", "zoological"]
    )
    chances = [chance for _, chance in found[0]]
    assert len(chances) > 1
    assert chances == sorted(chances, reverse=True)
    assert sum(chances) <= 1 + 1e-9


def test_training_pairs_are_long_similar_single_words():
    others = [("chat", "cat"), ("pomme de terre", "potatoes"), ("ordinateur", "computer")]
    assert set(training_pairs(PAIRS + others, "weighted")) == set(PAIRS)
    assert len(training_pairs(PAIRS, "ostia")) == len(PAIRS) / 2
