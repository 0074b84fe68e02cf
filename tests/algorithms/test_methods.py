from dataclasses import replace

import pytest

from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined.shortlist import quick_shortlist
from extraction.alignment.combined.signals.composition import Composition
from extraction.alignment.combined.training import PARTS, PASSES, train, train_part
from extraction.alignment.options import METHODS, Options
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.published.by_context import seed_links
from extraction.alignment.task import Knowledge, Task
from extraction.formats.termbases.skos import Thesaurus
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.models.choice import chosen_encoder
from extraction.models.encodings import SHARDS, Encodings
from extraction.pipeline.comparability import corpus_figures
from extraction.pipeline.evaluation import evaluate
from extraction.store import FolderStore
from extraction.terms.phrases import look_up
from extraction.terms.termhood.subject import termhood_of
from extraction.translated.sentence_pairs import DocumentInfo
from tests.rounding import near
from tests.server import SAMPLES

EXPECTED = {
    "insuline": "insulin",
    "index glycémique": "glycaemic index",
    "activité physique": "physical activity",
    "perte de poids": "weight loss",
    "diabète de type 2": "type 2 diabetes",
    "tissu adipeux": "adipose tissue",
}
WORDS = {"foie": "liver", "fibre": "fibre", "diabète": "diabetes", "muscle": "muscle", "glucide": "carbohydrate"}
KNOWN = EXPECTED | WORDS


def candidates(task, *texts, method=None):
    ranked = (method or methods.build(task)).rank([look_up(task.source, text) for text in texts])
    return dict(zip(texts, ranked, strict=True))


def texts_of(found):
    return [candidate.text for candidate in found]


def reasons_of(candidate):
    return " / ".join(map(str, candidate.reasons))


def without_answers(samples, **options):
    """A task whose dictionary lacks the known translations, and a thesaurus made of its other pairs."""
    pairs = [pair for pair in samples().knowledge.pairs() if pair[0] not in KNOWN]
    labels = {ours: {"fr": [ours], "en": [theirs]} for ours, theirs in pairs}
    broader = [(pairs[place][0], pairs[place // 4][0]) for place in range(1, len(pairs))]
    knowledge = {"dictionaries": {"sample": pairs}, "thesaurus": Thesaurus(labels, broader)}
    return samples(knowledge, add_cognates=False, add_compositional=False, **options)


def known_among_first(task, count):
    return sum(KNOWN[text] in texts_of(found[:count]) for text, found in candidates(task, *KNOWN).items())


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_known_translations_and_explains_them(samples, method):
    task = without_answers(samples, method=method)
    methods.check_needs(task.options, task.knowledge, task.languages, task.encoder)
    # Of 11 terms and 1,900 candidates. Two methods can only translate some kinds of term.
    assert known_among_first(task, 10) >= (3 if method in ("compositional", "transducer") else 6)
    for found in candidates(task, *KNOWN).values():
        assert len(found) <= 20
        assert [one.score for one in found] == sorted((one.score for one in found), reverse=True)
        assert all(reasons_of(one) for one in found)


@pytest.mark.parametrize("method", ["interlingual", "metasearch"])
def test_a_neighbours_own_translation_does_not_crowd_out_the_terms(samples, method):
    masked, published = (without_answers(samples, method=method, mask=mask) for mask in (True, False))
    assert known_among_first(masked, 3) > known_among_first(published, 3)


def test_damping_is_the_logarithm_of_the_published_weights(samples):
    damped, published = (methods.build(samples(method="direct", damp=damp)).pool_vectors for damp in (True, False))
    assert published.max() > 20
    assert abs(damped - published.log1p()).max() < 1e-5


@pytest.mark.parametrize(("asked", "used"), [("auto", "mutual-information"), ("log-likelihood", "log-likelihood")])
def test_a_method_has_its_own_association_unless_one_is_asked_for(samples, asked, used):
    method = methods.build(without_answers(samples, method="thesaurus", source_association=asked))
    assert (method.source.measure, method.direct.source.measure) == (used, "log-likelihood")


@pytest.mark.parametrize("split", ["mean-score", "harmonic-rank"])
def test_the_larger_side_is_split(samples, index, store, split):
    whole = samples()
    small = index("fr", *(path.read_text() for path in sorted((SAMPLES / "fr").iterdir())[-2:]))
    task = Task(small, whole.target, whole.knowledge, Options(method="direct", split=split, context="sentences"), store)
    assert "Merged from 3 parts" in reasons_of(candidates(task, "insuline")["insuline"][0])


@pytest.mark.parametrize(
    ("method", "knowledge", "message"),
    [
        ("thesaurus", Knowledge(), "needs a thesaurus"),
        ("hierarchical", Knowledge(thesaurus=Thesaurus({"a": {"fr": ["eau"]}})), "both languages"),
        ("transducer", Knowledge({"d": [("biologie", "biological")]}), "at least 10 pairs"),
        ("direct", Knowledge(), "needs a dictionary"),
    ],
)
def test_a_method_says_what_it_lacks(method, knowledge, message):
    with pytest.raises(InputError, match=message):
        methods.check_needs(Options(method=method), knowledge, LanguagePair("fr", "en"), None)


def test_a_dictionary_that_matches_nothing(samples):
    useless = {"dictionaries": {"boats.csv": [("gouvernail", "rudder")]}}
    assert "boats.csv: None of its pairs" in str(pipeline.check_dictionaries(samples(useless))[0])
    with pytest.raises(InputError, match=r"boats\.csv"):
        pipeline.check_dictionaries(samples(useless, method="direct"))


@pytest.mark.parametrize(
    ("source", "target", "pairs", "term", "translation"),
    [
        (("fr", "La surcharge pondérale augmente. Le poids monte."), ("en", "The weight overload is bad."),
         [("surcharge", "overload"), ("poids", "weight")], "surcharge pondérale", "weight overload"),
        (("fr", "L'hypertension est grave. La tension monte."), ("ja", "高血圧は危険だ。血圧を測る。"),
         [("tension", "血圧")], "hypertension", "高血圧"),
        (("de", "Die Nabenhöhe ist groß. Die Nabe dreht. Die Höhe steigt."), ("en", "The hub height is low."),
         [("Nabe", "hub"), ("Höhe", "height")], "Nabenhöhe", "hub height"),
        (("en", "The hub height is low."), ("de", "Die Nabenhöhe ist groß. Die Nabe dreht. Die Höhe steigt."),
         [("hub", "Nabe"), ("height", "Höhe")], "hub height", "Nabenhöhe"),
        (("fr", "La cardiopathie est grave."), ("en", "A heart disease is serious."),
         [], "cardiopathie", "heart disease"),
        (("fr", "La culture de pommes de terre progresse. La pomme de terre est bonne."),
         ("en", "The potato crop is good."),
         [("pomme de terre", "potato"), ("culture", "crop")], "culture de pommes de terre", "potato crop"),
    ],
)  # fmt: skip
def test_composition(index, store, source, target, pairs, term, translation):
    task = Task(index(*source), index(*target), Knowledge({"d": pairs}), Options(method="compositional"), store)
    best = candidates(task, term)[term][0]
    assert best.text == translation
    assert "Its parts translate" in reasons_of(best)


def test_compositional_results_feed_the_context_methods(samples):
    task = samples(method="direct")
    link = (task.source.find("perte de poids"), task.target.find("weight loss"))
    assert link in seed_links(task, UNDECIDED)
    assert link not in seed_links(samples(method="direct", add_compositional=False), UNDECIDED)


def test_the_transducer_marks_what_the_corpus_lacks(samples):
    found = candidates(samples(method="transducer"), "insuline")["insuline"]
    assert found[0].text == "insulin"
    assert {"Not found in the target corpus" in reasons_of(one) for one in found if not one.is_attested} == {True}


def test_loan_words_are_found_across_scripts(index, store):
    sides = (
        index("fr", "La section et la macro sont dans le document."),
        index("ja", "セクションとマクロはドキュメントの範囲にある。"),
    )
    found = candidates(Task(*sides, Knowledge(), Options(method="cognate"), store), "section", "macro", "document")
    assert [one[0].text for one in found.values()] == ["セクション", "マクロ", "ドキュメント"]


@pytest.mark.parametrize("setting", [{}, {"encoder": False}, {"knowledge": {"dictionaries": {}}}])
def test_combined_puts_the_translation_first(samples, setting):
    found = candidates(samples(**setting), *EXPECTED)
    assert {text: ranked[0].text for text, ranked in found.items()} == EXPECTED
    for confidences in ([one.confidence for one in ranked] for ranked in found.values()):
        assert len(confidences) == 20
        assert confidences == sorted(confidences, reverse=True)
        assert 0 <= confidences[-1] < 0.01 and 0.5 < confidences[0] < 1


def test_reasons_are_in_plain_words(samples):
    found = candidates(samples(), "sang", "perte de poids")
    assert "Listed in sample" in reasons_of(found["sang"][0])
    assert "perte → loss, poids → weight" in reasons_of(found["perte de poids"][0])
    assert "Both occur near" in reasons_of(found["perte de poids"][0])


def test_variants_of_a_term_take_one_place(samples):
    task = samples()
    bases = {variant: base for variant, base, _ in task.target.variants}
    for _, found in pipeline.rank_terms(methods.build(task), task.source.terms(task.source.ranked()[:80])):
        families = [bases[one.term.unit] for one in found if one.term.unit in bases]
        assert len(families) == len(set(families))


def test_an_entry_is_hidden_from_its_own_signals(samples):
    task = samples()
    source, target = task.source.find("perte de poids"), task.target.find("blood glucose")

    def evidence(links):
        model = replace(train(task), links=links, table=task.matrix(links))
        return quick_shortlist(model, [task.source.term(source)]).values[Composition.all_covered].tolist()

    known = task.known_links(UNDECIDED)
    assert evidence(known) == near(evidence(known | {(source, target)}))


def test_decisions_teach(index, store):
    sides = (
        index(
            "fr",
            "Le calage est fixe. L'angle de calage est faible. Le calage du rotor est bon. "
            "L'angle est grand. Le rotor tourne.",
        ),
        # One document each, so that no context favours either word.
        index(
            "en", "The pitch angle varies.", "The yaw angle varies.", "The rotor pitch is low.", "The rotor yaw is low."
        ),
    )
    task = Task(*sides, Knowledge({"d": [("angle", "angle"), ("rotor", "rotor")]}), Options(encoder=False), store)
    for word, accepted in (
        ("pitch", ("calage", "pitch")),
        ("yaw", ("calage", "yaw")),
        ("pitch", ("calage du rotor", "rotor pitch")),
    ):
        method = methods.build(task, Decisions(accepted=(accepted,)))
        ranked = texts_of(candidates(task, "angle de calage", method=method)["angle de calage"])
        assert next(text for text in ranked if text.endswith(" angle")) == f"{word} angle"
    method = methods.build(task, Decisions(rejected=(("angle de calage", "pitch angle"),)))
    last = candidates(task, "angle de calage", method=method)["angle de calage"][-1]
    assert (last.text, last.confidence) == ("pitch angle", 0)


def test_evaluation_withholds_the_reference(samples):
    reference = [("sang", "blood"), ("repas", "meal"), ("gouvernail", "rudder")]
    task = samples(method="compositional")
    assert texts_of(candidates(task, "repas")["repas"])[0] == "meal"
    result = evaluate(task, reference, Decisions(accepted=tuple(reference[:1])))
    assert (result["absent"], result["groups"][0]["terms"], result["groups"][0]["precision"][0]) == (
        1,
        2,
        50,
    )  # "sang" has -émie


def test_comparability_and_coverage_by_hand(index, store):
    sides = index("fr", "Le chat dort. Le chien dort. " * 2), index("en", "The cat eats. The cat is fat.")
    figures = corpus_figures(Task(*sides, Knowledge({"d": [("chat", "cat"), ("chien", "dog")]}), Options(), store))
    assert figures["source"] == {"comparability": 1 / 2, "single": 1 / 3, "complex": None}
    assert figures["target"]["comparability"] == 1


class Watched:
    """The real encoder, under any fingerprint, which remembers what it was asked."""

    def __init__(self, fingerprint):
        self.real, self.fingerprint, self.asked = chosen_encoder(), fingerprint, []
        self.name, self.languages = self.real.name, self.real.languages

    def encode(self, texts):
        self.asked += texts
        return self.real.encode(texts)

    def encode_words(self, passages):
        return self.real.encode_words(passages)


def test_the_encoder_computes_only_what_is_not_stored(tmp_path):
    texts, store = ["chien", "dog", "taxes"], FolderStore(tmp_path)
    alone = Encodings(Watched("one"), store).of(texts)
    assert alone[0] @ alone[1] > alone[0] @ alone[2]
    for shard in range(SHARDS):
        Encodings(Watched("one"), store).store_shard(shard, ["dog", "taxes"])
    same, other = Watched("one"), Watched("another")
    assert Encodings(same, store).of(texts) == pytest.approx(alone, abs=2e-4)  # the last bit of a half float
    Encodings(other, store).of(texts)
    assert (same.asked, other.asked) == (["chien"], texts)


def test_another_encoder_shares_no_stored_result_that_used_one(samples, tmp_path):
    def stored_by(fingerprint):
        store = FolderStore(tmp_path / fingerprint)
        task = replace(samples(), store=store, encodings=Encodings(Watched(fingerprint), store))
        termhood_of(task.source, store, task.encodings)
        names = {path.name for path in store.folder.rglob("*.npz")}
        infos = [[DocumentInfo(str(number), "", ()) for number in range(6)]] * 2
        return {*names, task.fingerprint, pipeline.sentence_pairs(task, *infos).name}

    one, other = stored_by("one"), stored_by("another")
    assert len(one) >= 3 and one.isdisjoint(other)


def test_training_is_the_same_whoever_does_its_parts(samples, tmp_path):
    expected = train(samples(encoder=False)).chances
    for number in range(PASSES):
        for part in reversed(range(PARTS)):
            train_part(replace(samples(encoder=False), store=FolderStore(tmp_path)), number, part)
    assert len(list(tmp_path.glob("pieces/*"))) == PASSES * PARTS
    assert (train(replace(samples(encoder=False), store=FolderStore(tmp_path))).chances != expected).nnz == 0
