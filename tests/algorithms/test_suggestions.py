"""Suggestion lists in the ranking, and on the command line."""

import csv
from dataclasses import replace
from functools import partial

import pytest

from bilexweb.cli.main import main
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.combined.training import train
from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.pipeline.evaluation import evaluate
from extraction.store import FolderStore
from extraction.suggestions.lists import SuggestionList
from extraction.suggestions.questions import questions_in_context
from extraction.terms.phrases import look_up
from tests.rounding import Ranking
from tests.server import SAMPLES
from tests.stand_in import KEY, stand_in

RIGHT = {
    "insuline": "insulin",
    "index glycémique": "glycaemic index",
    "activité physique": "physical activity",
    "perte de poids": "weight loss",
    "diabète de type 2": "type 2 diabetes",
    "tissu adipeux": "adipose tissue",
    "diabète": "diabetes",
    "glucose": "glucose",
    "repas": "meal",
    "sang": "blood",
    "foie": "liver",
    "risque": "risk",
    "pancréas": "pancreas",
    "muscle": "muscle",
    "sucre": "sugar",
    "poids": "weight",
}
SHUFFLED = dict(zip(RIGHT, [*list(RIGHT.values())[5:], *list(RIGHT.values())[:5]], strict=True))
UNHEARD_OF = {"baguette": "French stick"}


@pytest.fixture(scope="module")
def task(samples):
    return samples()


def listed(rows, name="chat.tsv"):
    return SuggestionList.of_pairs(name, rows.items() if isinstance(rows, dict) else rows)


def ranked(task, text, *lists, decisions=UNDECIDED):
    (found,) = methods.build(task, decisions, lists).rank([look_up(task.source, text)])
    return found


def trust(task, rows, decisions=UNDECIDED):
    return methods.build(task, decisions, [listed(rows)]).model.suggestions[0].trust


def test_a_suggestion_is_found_in_any_inflection_and_says_where_it_is_from(task):
    lists = listed([("Tissus adipeux", "adipose tissues"), ("tissu adipeux", "lard layer")])
    found = {one.text: one for one in ranked(task, "tissu adipeux", listed(RIGHT, "good.tsv"), lists)}
    count = look_up(task.target, "adipose tissue").frequency
    assert list(map(str, found["adipose tissue"].reasons[:2])) == [
        f"Suggested by {name}, and {count} times in the target documents" for name in ("good.tsv", "chat.tsv")
    ]
    assert len(found["adipose tissue"].reasons) > 2
    assert "adipose tissues" not in found
    assert str(found["lard layer"].reasons[0]) == "Suggested by chat.tsv, but not in the target documents"


def test_a_list_that_agrees_with_the_corpus_is_believed_where_the_corpus_knows_little(task):
    ((source, target),) = UNHEARD_OF.items()
    assert trust(task, RIGHT) > 0.8 > 0.15 > trust(task, SHUFFLED)
    assert ranked(task, source, listed(RIGHT | UNHEARD_OF))[0].text == target
    assert ranked(task, source, listed(SHUFFLED | UNHEARD_OF))[0].text == ranked(task, source)[0].text != target


def test_a_list_that_only_gets_the_cognates_right_earns_little_trust(task):
    cognates = {text: RIGHT[text] for text in ("insuline", "glucose", "pancréas", "muscle", "diabète")}
    assert trust(task, SHUFFLED | cognates) < 0.2


def test_a_list_that_invents_words_earns_less_trust(task):
    invented = {text: f"{text}ing" for text in ("baguette", "légume", "assiette", "cellule", "graisse", "aliment")}
    assert trust(task, RIGHT | invented) < trust(task, RIGHT) - 0.2


def test_the_wording_of_the_corpus_wins_where_its_evidence_is_strong(task):
    for rows in (RIGHT, {}):
        found = [one.text for one in ranked(task, "insuline", listed(rows | {"insuline": "islet juice"}))]
        assert (found[0], len(found), "islet juice" in found) == ("insulin", 20, True)


def test_a_second_opinion_counts_but_a_copy_or_a_worthless_list_does_not(task):
    def first(*lists):
        best = ranked(task, "baguette", *lists)[0]
        return best.text, pytest.approx(best.confidence, abs=0.03)

    one, other = listed(RIGHT | UNHEARD_OF), listed(RIGHT | {"baguette": "long loaf"})
    assert first(one) == first(one, replace(one, name="copy")) == first(one, listed(SHUFFLED))
    for agreed in (one, other):
        third = listed({"cellule": "cell"} | {source: found[0] for source, found in agreed.targets.items()})
        assert first(one, other, third)[0] == agreed.targets["baguette"][0]


def test_decisions_move_the_trust_and_have_the_last_word(task):
    disliked = Decisions(rejected=tuple(RIGHT.items()))
    assert trust(task, RIGHT, disliked) < trust(task, RIGHT) - 0.3
    assert trust(task, SHUFFLED, Decisions(tuple(SHUFFLED.items()))) > trust(task, SHUFFLED) + 0.3
    lists = listed(RIGHT | UNHEARD_OF)
    found = ranked(task, "baguette", lists, decisions=Decisions(rejected=tuple(UNHEARD_OF.items())))
    assert found[0].text != UNHEARD_OF["baguette"]


def test_suggestions_are_never_taken_for_validated_pairs(samples, task, tmp_path):
    fresh = replace(samples(encoder=False), store=FolderStore(tmp_path))
    trained, stored = train(fresh), set(tmp_path.glob("models/*"))
    model = methods.build(replace(fresh), suggestions=[listed(RIGHT | {"sang": "meal"})]).model
    assert (model.links, (model.table != trained.table).nnz) == (trained.links, 0)
    assert len(set(tmp_path.glob("models/*")) - stored) == 1  # the list's agreement, and no other trained model
    assert ranked(task, "insuline", listed(RIGHT))[0].confidence < 1


def test_a_result_does_not_depend_on_the_other_terms_asked_or_on_the_order_of_the_list(task):
    terms = [look_up(task.source, text) for text in RIGHT]
    together = list(methods.build(task, suggestions=[listed(RIGHT)]).rank(terms))
    alone = ranked(task, "perte de poids", listed(dict(reversed(RIGHT.items()))))
    assert Ranking((one.text, one.score) for one in alone) == Ranking((one.text, one.score) for one in together[3])


def test_a_suggested_word_goes_into_the_phrases_that_hold_it(task):
    lists = listed(RIGHT | {"baguette": "breadstick"})
    assert "white breadstick" in [one.text for one in ranked(task, "baguette blanche", lists)[:3]]


def test_an_evaluation_scores_the_suggestions_too(task):
    lists = [listed(RIGHT | UNHEARD_OF)]
    scores = [evaluate(task, UNHEARD_OF.items(), suggestions=some)["groups"][0]["precision"][0] for some in ([], lists)]
    assert scores == [0, 100]


def test_a_model_earns_nothing_by_repeating_the_candidates_that_it_was_shown(task):
    terms = pipeline.select_terms(task.source, 60).terms
    texts = [path.read_text() for path in sorted((SAMPLES / "fr").iterdir())]
    questions = questions_in_context(
        task.source, terms, texts, partial(pipeline.attested_candidates, methods.build(task))
    )
    assert 30 < sum(bool(question.candidates) for question in questions) < 55
    parrot = SuggestionList.of_answers("parrot", [(term, shown or ["no idea"], shown) for term, _, shown in questions])
    assert methods.build(task, suggestions=[parrot]).model.suggestions[0].trust < 0.25


def test_the_command_line_takes_lists_and_asks_a_model_once(task, tmp_path, monkeypatch, capfd):
    def align(*options):
        sides = ["--source", SAMPLES / "fr", "--target", SAMPLES / "en", "--source-lang", "fr", "--target-lang", "en"]
        files = ["--terms", tmp_path / "terms.txt", "--output", tmp_path / "out.tsv", "--no-encoder"]
        assert main(list(map(str, ["align", *sides, *files, *options]))) == 0
        rows = csv.DictReader((tmp_path / "out.tsv").read_text().splitlines(), delimiter="\t")
        return {row["source"]: row["evidence"] for row in rows if row["rank"] == "1"}, capfd.readouterr().err

    (tmp_path / "terms.txt").write_text("\n".join(RIGHT))
    (tmp_path / "a.csv").write_text("".join(f"{source},{target}\n" for source, target in RIGHT.items()))
    (tmp_path / "b.tsv").write_text("fr\ten\ngarrot\twithers\n")
    (tmp_path / "cache").symlink_to(task.store.folder)  # which has the tagged text
    monkeypatch.setenv("BILEX_DATA_DIR", str(tmp_path))
    with stand_in() as model:
        model.known = {source: [target] for source, target in RIGHT.items()}
        for name, value in model.environment.items():
            monkeypatch.setenv(name, value)
        evidence, said = align("--suggestions", tmp_path / "a.csv", "--suggestions", tmp_path / "b.tsv")
        assert "Suggested by a.csv" in evidence["foie"]
        assert "a.csv: Suggestions for 16 of 16 terms" in said and "b.tsv: It suggests nothing" in said
        assert model.requests == []

        model.script = [lambda request: request.refuse(401)]
        evidence, said = align("--ask-model")
        assert len(evidence) == 16 and "refused the key" in said and KEY not in said

        evidence, said = align("--ask-model", "--subject", "diabetes care", "--send-context")
        assert "Suggested by tiny" in evidence["foie"] and model.host in said
        assert "diabetes care" in model.requests[1].prompt
        assert "insuline" in model.requests[1].questions[0]["sentence"]
        assert align("--ask-model", "--subject", "diabetes care")[0] == evidence
        assert len(model.requests) == 2
