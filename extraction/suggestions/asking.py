"""Asking a model about terms, one request at a time, and adapting to what its server can do."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from extraction.messages import Message
from extraction.suggestions import chat
from extraction.suggestions.answers import read_answers
from extraction.suggestions.prompts import SCHEMA, Question, Topic, prompt
from extraction.suggestions.server import Server

LARGEST_BATCH = 20
_MOST_FAILURES = 4  # in a row
_MOST_REFUSALS_FOR_RATE = 8
_FIRST_PAUSE, _LONGEST_PAUSE = 1, 300  # seconds
_TOKENS_A_TERM, _TOKENS_TO_THINK = 60, 1500  # the room that is left for an answer
_BYTES_A_TOKEN = 3
_FEW_TERMS = 3  # a model that works may well know none of so few
_SHORTEST_SECRET = 8  # local servers are given keys such as "x", which any word may hold
_FORMATS: tuple[dict[str, Any] | None, ...] = (
    {"type": "json_schema", "json_schema": {"name": "answers", "strict": True, "schema": SCHEMA}},
    {"type": "json_object"},
    None,
)


class Answer(NamedTuple):
    """What a model answered for one term."""

    term: str
    translations: Sequence[str]  # best first; none if the model had none
    shown: Sequence[str] = ()  # the corpus's candidates, if the model saw them


class GivenUp(Exception):
    """Raised when no more is to be asked in this run. The answers so far still count."""

    def __init__(self, cause: Message) -> None:
        super().__init__(str(cause))
        self.cause = cause


@dataclass
class Progress:
    """What a run has used, and learned of the server. All are JSON values, so that another worker can go on."""

    requests: int = 0
    tokens: int = 0  # estimated where the server does not say
    batch_size: int = LARGEST_BATCH
    response_format: int = 0  # the place in _FORMATS
    limit_name: str = "max_tokens"
    sets_temperature: bool = True
    has_translated: bool = False
    left_out: list[str] = field(default_factory=list)  # terms that an answer lacked, which get one more chance
    failures: int = 0  # in a row
    resume_at: float = 0  # as time.time() gives it


class Asker:
    """Puts questions to a model in batches, and records in its `progress` what each request used and showed."""

    def __init__(self, server: Server, topic: Topic, progress: Progress) -> None:
        self.server, self.topic, self.progress = server, topic, progress

    def ask(self, questions: Sequence[Question], wait: Callable[[float], None]) -> Iterator[list[Answer]]:
        """The answers that each request settled, one list a request, until all questions are. May raise GivenUp.

        `wait` is called before each request, with the seconds that must pass first.
        """
        while questions:
            wait(max(self.progress.resume_at - time.time(), 0))
            answers = self._ask_once(questions[: self.progress.batch_size])
            yield answers
            answered = {answer.term for answer in answers}
            questions = [question for question in questions if question.term not in answered]

    def _ask_once(self, batch: Sequence[Question]) -> list[Answer]:
        text = prompt(self.topic, batch)
        request = self._request(text, self._room_for_answer(text, len(batch)))
        self.progress.requests += 1
        try:
            reply = chat.complete(self.server, request)
        except chat.Refused as refusal:
            self._after_refusal(refusal, len(batch))
        except chat.TimedOut:
            self.progress.tokens += _estimated_tokens(text)
            self._halve(len(batch))
            self._fail(Message("The model did not answer within {seconds} seconds.", seconds=self.server.timeout))
        except chat.Unreachable:
            self._fail(Message("The model's server cannot be reached at {host}.", host=self.server.host))
        except chat.Untrusted:
            raise GivenUp(Message("No secure connection could be made to {host}.", host=self.server.host)) from None
        except chat.Unreadable:
            self._fail(Message("The model's server gave no chat completion. Check BILEX_MODEL_URL."))
        else:
            self.progress.tokens += reply.tokens or _estimated_tokens(text + reply.text)
            return self._settle(batch, reply)
        return []

    def _room_for_answer(self, text: str, count: int) -> int:
        """The tokens that the answer may take. Raises GivenUp if the request does not fit under the caps."""
        server, progress = self.server, self.progress
        if progress.requests >= server.most_requests:
            raise GivenUp(Message("The run reached its limit of {limit} requests.", limit=server.most_requests))
        left = server.most_tokens - progress.tokens - _estimated_tokens(text)
        if left < _TOKENS_A_TERM:
            raise GivenUp(Message("The run reached its limit of {limit} tokens.", limit=server.most_tokens))
        return min(left, _TOKENS_TO_THINK + _TOKENS_A_TERM * count)

    def _request(self, text: str, room: int) -> dict[str, Any]:
        request = {
            "model": self.server.model,
            "messages": [{"role": "user", "content": text}],
            self.progress.limit_name: room,
            "temperature": 0 if self.progress.sets_temperature else None,
            "response_format": _FORMATS[self.progress.response_format],
        }
        return {name: value for name, value in request.items() if value is not None}

    def _after_refusal(self, refusal: chat.Refused, count: int) -> None:
        status = refusal.status
        if status in (401, 403):
            raise GivenUp(
                Message("The model's server refused the key (HTTP {status}). Check BILEX_MODEL_KEY.", status=status)
            )
        if status == 404:
            raise GivenUp(
                Message(
                    "There is no such model at that address (HTTP 404). Check BILEX_MODEL_URL and BILEX_MODEL_NAME."
                )
            )
        if 300 <= status < 400:
            raise GivenUp(
                Message("The model's server redirects elsewhere, which is never followed. Check BILEX_MODEL_URL.")
            )
        if status == 429:
            cause = Message("The model's server refuses more requests for now (HTTP 429).")
            self._fail(cause, refusal.retry_after, _MOST_REFUSALS_FOR_RATE)
        elif self._adapt(refusal, count):
            return
        elif status >= 500 or status == 408:
            self._fail(Message("The model's server failed (HTTP {status}).", status=status), refusal.retry_after)
        else:
            raise GivenUp(Message("The model's server refused the request (HTTP {status}).", status=status))

    def _adapt(self, refusal: chat.Refused, count: int) -> bool:
        """Leaves out of later requests what the server seems to object to. False if nothing can be tried."""
        progress = self.progress

        def mentions(*words: str) -> bool:
            return any(word in refusal.explanation for word in words)

        has_format = _FORMATS[progress.response_format] is not None
        is_too_long = refusal.status == 413 or mentions("context length", "context window", "context size")
        # Some servers report a request that they cannot parse as a failure of their own, so the words come first.
        if has_format and mentions("response_format", "json_schema", "json_object"):
            progress.response_format += 1
        elif progress.limit_name == "max_tokens" and mentions("max_completion_tokens"):
            progress.limit_name = "max_completion_tokens"
        elif progress.sets_temperature and mentions("temperature"):
            progress.sets_temperature = False
        elif is_too_long and count > 1:
            self._halve(count)
        elif has_format and refusal.status in (400, 415, 422, 501):
            progress.response_format += 1
        elif has_format and refusal.status == 500 and progress.failures and not progress.has_translated:
            progress.response_format += 1  # it has failed twice without saying why, and has never worked
        else:
            return False
        return True

    def _settle(self, batch: Sequence[Question], reply: chat.Reply) -> list[Answer]:
        progress = self.progress
        terms = [question.term for question in batch]
        found = read_answers(reply.text, terms, reply.is_cut_off)
        missing = [term for term in terms if term not in found]
        has_translations = any(found.values())
        are_unknown = not missing and len(terms) <= _FEW_TERMS
        is_last_chance = set(terms) <= set(progress.left_out) and not reply.is_cut_off
        if not (has_translations or are_unknown or is_last_chance):
            # Nothing is kept, so that a model that is out of order leaves the terms for a later run.
            self._halve(len(batch))
            if reply.is_cut_off:
                self._fail(Message("The model's answers were cut off before any translation."), pause=0)
            else:
                self._fail(Message("The model's answers were empty, or held no translation."), pause=0)
            return []
        progress.failures = 0
        progress.has_translated |= has_translations
        if reply.is_cut_off and missing:
            progress.batch_size = len(found)
        else:
            progress.batch_size = min(progress.batch_size + 1, LARGEST_BATCH)
            found |= {term: [] for term in missing if term in progress.left_out}
            progress.left_out += missing
        progress.left_out = [term for term in progress.left_out if term not in found]
        answered = (question for question in batch if question.term in found)
        return [Answer(one.term, self._without_key(found[one.term]), one.candidates) for one in answered]

    def _without_key(self, translations: list[str]) -> list[str]:
        key = self.server.key.lower()
        return [text for text in translations if len(key) < _SHORTEST_SECRET or key not in text.lower()]

    def _halve(self, count: int) -> None:
        self.progress.batch_size = max(count // 2, 1)

    def _fail(self, cause: Message, pause: float | None = None, most: int = _MOST_FAILURES) -> None:
        """Sets the time of the next try, or gives up. Unless the server names a pause, each is twice the last."""
        if pause is None:
            pause = _FIRST_PAUSE * 2**self.progress.failures
        self.progress.failures += 1
        if self.progress.failures >= most or pause > _LONGEST_PAUSE:
            raise GivenUp(cause) from None
        self.progress.resume_at = time.time() + pause


def _estimated_tokens(text: str) -> int:
    return len(text.encode(errors="replace")) // _BYTES_A_TOKEN + 1


def unanswered_warning(count: int) -> Message:
    """The warning that so many terms have no answer. It is shown after the cause of a GivenUp."""
    return Message("Terms ranked without the model's suggestions: {count}. The next run asks again.", count=count)
