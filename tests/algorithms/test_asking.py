"""The client of a connected model, against a stand-in for each way in which servers differ."""

import json
import logging
import time
import traceback
from dataclasses import asdict, replace
from email.utils import formatdate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from extraction.languages.pair import LanguagePair
from extraction.messages import InputError
from extraction.suggestions.answers import LONGEST_TRANSLATION, read_answers
from extraction.suggestions.asking import Asker, GivenUp, Progress
from extraction.suggestions.prompts import Question, Topic
from extraction.suggestions.server import connected_server
from tests.stand_in import KEY, stand_in, well

TERMS = [f"terme {number}" for number in range(45)]
EXPECTED = {term: [f"{term} translated"] for term in TERMS}


@pytest.fixture
def model():
    with stand_in() as server:
        yield server


class Asked:
    """What came of asking about TERMS. Pauses are noted, not made."""

    def __init__(self, model, terms=TERMS, **limits):
        self.answers, self.pauses, self.cause, self.progress = {}, [], "", Progress()
        server = replace(connected_server(model.environment), **limits)
        asker = Asker(server, Topic(LanguagePair("fr", "en"), "wind energy"), self.progress)
        try:
            for answers in asker.ask(list(map(Question, terms)), self.wait):
                self.answers |= {answer.term: answer.translations for answer in answers}
        except GivenUp as error:
            self.cause = str(error)
            assert KEY not in "".join(traceback.format_exception(error)) + repr(server)

    def wait(self, seconds):
        self.progress.resume_at = 0
        self.pauses += [seconds] * bool(seconds)


def test_terms_go_in_batches_in_order_with_the_subject_and_the_key(model):
    asked = Asked(model)
    assert (asked.answers, model.terms) == (EXPECTED, TERMS)
    assert (asked.progress.requests, asked.progress.tokens) == (3, 300)
    first = model.requests[0]
    assert (first.path, first.body["model"], first.format) == ("/v1/chat/completions", "tiny", "json_schema")
    assert first.headers["Authorization"] == f"Bearer {KEY}"
    assert all(words in first.prompt for words in ("French terms into English", "wind energy"))
    assert Progress(**json.loads(json.dumps(asdict(asked.progress)))) == asked.progress


def by_term(request):
    return {term: request.translations(term) for term in request.terms}


ANSWERS = {
    "fenced": lambda request: f"Here you are [as asked]:\n```json\n{request.in_schema()}\n```\nEnjoy {{it}}!",
    "reordered": lambda request: request.in_schema(request.terms[::-1]),
    "extra terms": lambda request: request.in_schema(["intrus", *request.terms, "autre"]),
    "other case": lambda request: json.dumps({term.upper(): found for term, found in by_term(request).items()}),
    "schema ignored": lambda request: json.dumps({"result": by_term(request)}),
    "records": lambda request: json.dumps([{"source": s, "target": t} for s, (t,) in by_term(request).items()]),
    "lines": lambda request: "\n".join(f"- **{term}**: {found[0]}" for term, found in by_term(request).items()),
    "reasoning": lambda request: f'<think>{{"{request.terms[0]}": ["no"]}}</think>{request.in_schema()}',
    "parts": lambda request: [{"type": "text", "text": request.in_schema()}],
}


@pytest.mark.parametrize("content", ANSWERS.values(), ids=ANSWERS)
def test_any_shape_of_answer_is_read_at_once(model, content):
    model.usually = lambda request: request.say(content(request))
    assert (Asked(model).answers, model.terms) == (EXPECTED, TERMS)


@pytest.mark.parametrize(
    ("status", "why", "refused", "used"),
    [
        (400, "response_format is not supported", ["json_schema"], "json_object"),
        (500, "response_format: input should be 'text' or 'json_object'", ["json_schema"], "json_object"),
        (500, "", ["json_schema"], "json_object"),
        (422, "", ["json_schema", "json_object"], None),
    ],
)
def test_a_refused_format_is_given_up_for_good(model, status, why, refused, used):
    model.usually = lambda request: request.refuse(status, why) if request.format in refused else well(request)
    assert Asked(model).answers == EXPECTED
    assert [request.format for request in model.requests[2:]] == [used] * (len(model.requests) - 2)


def test_refused_parameters_and_a_short_context_are_worked_around(model):
    def fussy(request):
        if "max_tokens" in request.body:
            request.refuse(400, "Use 'max_completion_tokens' instead.")
        elif "temperature" in request.body:
            request.refuse(400, "Unsupported value: 'temperature'.")
        elif len(request.terms) > 10:
            request.refuse(400, "This model's maximum context length is 2048 tokens.")
        else:
            well(request)

    model.usually = fussy
    assert Asked(model).answers == EXPECTED
    assert model.requests[-1].format == "json_schema"


@pytest.mark.parametrize("whole", [lambda request: request.in_schema(), lambda request: json.dumps(by_term(request))])
def test_a_cut_off_answer_keeps_what_is_whole(model, whole):
    model.usually = lambda request: request.say(whole(request)[:400], "length")
    assert Asked(model).answers == EXPECTED
    assert model.terms.count(TERMS[0]) == 1
    assert len(model.requests[1].terms) < len(model.requests[0].terms)


def test_a_missing_term_gets_one_more_chance(model):
    model.script = [lambda request: request.say(request.in_schema(request.terms[2:]))]
    model.usually = lambda request: request.say(request.in_schema(set(request.terms) - {TERMS[0]}))
    assert Asked(model).answers == EXPECTED | {TERMS[0]: []}
    assert [model.terms.count(term) for term in TERMS[:3]] == [2, 2, 1]


def test_passing_trouble_is_waited_out(model):
    model.script = [
        lambda request: request.refuse(429, Retry_After=7),
        lambda request: request.refuse(429, Retry_After=formatdate(time.time() + 100, usegmt=True)),
        well,
        lambda request: request.refuse(503),
        lambda request: request.refuse(502, Retry_After="soon"),
        lambda request: request.say(""),
    ]
    asked = Asked(model)
    assert asked.answers == EXPECTED
    assert asked.pauses == pytest.approx([7, 100, 1, 2], rel=0.5)
    assert asked.progress.requests == len(model.requests)


def drip(request):
    request.send(200, b"", Content_Length=10**6)
    while not request.handler.server.closing.wait(0.01):
        request.handler.wfile.write(b" ")


FAILURES = {
    "401": (lambda request: request.refuse(401), "refused the key (HTTP 401)", 1),
    "404": (lambda request: request.refuse(404), "no such model", 1),
    "400": (lambda request: request.refuse(400), "refused the request (HTTP 400)", 3),
    "429": (lambda request: request.refuse(429, Retry_After=0), "HTTP 429", 8),
    "429 for a day": (lambda request: request.refuse(429, Retry_After=86400), "HTTP 429", 1),
    "500": (lambda request: request.refuse(500), "failed (HTTP 500)", 4),
    "null": (lambda request: request.say(None), "empty", 4),
    "{}": (lambda request: request.say("{}"), "empty", 4),
    "echo": (lambda request: request.say(json.dumps(request.questions)), "held no translation", 4),
    "only thoughts": (lambda request: request.say("<think>Well", "length"), "cut off", 4),
    "a page": (lambda request: request.send(200, b"<html>"), "no chat completion", 4),
    "endless": (lambda request: request.say("x" * 3_000_000), "no chat completion", 4),
    "hangs up": (lambda request: None, "cannot be reached", 4),
}


@pytest.mark.parametrize(("behaviour", "cause", "tries"), FAILURES.values(), ids=FAILURES)
def test_lasting_trouble_is_named_and_earlier_answers_stay(model, caplog, behaviour, cause, tries):
    caplog.set_level(logging.DEBUG)
    model.script, model.usually = [well], behaviour
    asked = Asked(model)
    assert cause in asked.cause
    assert (list(asked.answers), len(model.requests)) == (TERMS[:20], 1 + tries)
    assert KEY not in caplog.text


@pytest.mark.parametrize("behaviour", [lambda request: request.hang(), drip])
def test_a_slow_server_times_out(model, behaviour):
    model.usually = behaviour
    assert "did not answer within" in Asked(model, timeout=0.1).cause


def test_a_redirect_is_not_followed(model):
    with stand_in() as other:
        model.usually = lambda request: request.refuse(307, Location=f"{other.host}/v1/chat/completions")
        assert "redirects" in Asked(model).cause
        assert other.requests == []


def test_a_local_model_is_not_asked_through_a_proxy(model, monkeypatch):
    with stand_in() as proxy:
        monkeypatch.setenv("http_proxy", proxy.host)
        monkeypatch.setenv("no_proxy", "")
        assert (Asked(model).answers, proxy.requests) == (EXPECTED, [])


def test_the_caps_hold(model):
    asked = Asked(model, most_requests=2)
    assert (len(asked.answers), len(model.requests)) == (40, 2)
    assert "limit of 2 requests" in asked.cause
    model.usually = lambda request: request.say(request.in_schema(), usage=False)
    asked = Asked(model, most_tokens=900)
    assert "limit of 900 tokens" in asked.cause
    assert 0 < asked.progress.tokens <= 900
    assert model.requests[-1].body["max_tokens"] < 900


def test_answers_are_bounded_plain_text(model):
    unfit = ["x" * 101, "a " * 20, "<script>", "see https://example.org", "…", 7, ["nested"], f"it is {KEY}"]
    model.known = {"pale": [*unfit, "bla\x00de\u202e", "rotor\n\tblade\ud800"], "vent": list("abcdef")}
    model.usually = lambda request: request.say(json.dumps(by_term(request)))
    assert Asked(model, ["pale", "vent"]).answers == {"pale": ["blade", "rotor blade"], "vent": ["a", "b", "c"]}


@given(st.lists(st.sampled_from([*'{}[]:,"\\\n', '"pale"', '"term"', '"translations"', '"x"', "1"]) | st.text()))
def test_any_text_gives_only_short_translations_of_the_terms_asked(pieces):
    answers = read_answers("".join(pieces), ["pale", "term"])
    assert set(answers) <= {"pale", "term"}
    assert all(0 < len(text) <= LONGEST_TRANSLATION for found in answers.values() for text in found)


def test_an_answer_that_is_cut_anywhere_gives_no_part_of_a_translation():
    whole = {"term": ["terme"], "wind farm": ["parc éolien", "ferme éolienne"], "hub": ["moyeu"]}
    records = {"answers": [{"term": term, "translations": found} for term, found in whole.items()]}
    for text in map(json.dumps, (whole, records)):
        assert read_answers(text, list(whole)) == whole
        assert all(read_answers(text[:end], list(whole)).items() <= whole.items() for end in range(len(text)))
    assert read_answers("hub: moyeu\nterm: ter", list(whole), is_cut_off=True) == {"hub": ["moyeu"]}
    assert read_answers("[" * 100_000, ["hub"]) == {}


@pytest.mark.parametrize(
    ("url", "endpoint"),
    [
        ("http://localhost:11434", "http://localhost:11434/v1/chat/completions"),
        ("https://models.example/api/v1/", "https://models.example/api/v1/chat/completions"),
        ("https://models.example/x/chat/completions?version=2", "https://models.example/x/chat/completions?version=2"),
    ],
)
def test_the_address_may_be_given_in_any_usual_way(url, endpoint):
    assert connected_server({"BILEX_MODEL_URL": url, "BILEX_MODEL_NAME": "m"}).endpoint == endpoint
    assert connected_server({"BILEX_MODEL_NAME": "m", "BILEX_MODEL_KEY": KEY}) is None


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("URL", "localhost:11434"),
        ("URL", f"https://me:{KEY}@models.example"),
        ("URL", "http://models.example:port"),
        ("NAME", ""),
        ("KEY", f"{KEY}\n{KEY}"),
        ("MAX_TOKENS", "many"),
        ("MAX_REQUESTS", "0"),
    ],
)
def test_a_wrong_setting_is_named_but_not_repeated(name, value):
    environment = {"BILEX_MODEL_URL": "https://models.example", "BILEX_MODEL_NAME": "m", f"BILEX_MODEL_{name}": value}
    with pytest.raises(InputError, match=f"BILEX_MODEL_{name}") as error:
        connected_server(environment)
    assert KEY not in str(error.value)
