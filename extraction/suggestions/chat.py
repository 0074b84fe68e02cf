"""One request in the OpenAI chat-completions protocol."""

import json
import time
from email.utils import parsedate_to_datetime
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import requests
import urllib3

from extraction.suggestions.server import Server

_LARGEST_BODY = 1 << 20
_CONNECT_SECONDS = 10
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class Reply(NamedTuple):
    """The text that a model wrote for one request."""

    text: str
    is_cut_off: bool
    tokens: int  # sent and received; 0 if the server does not say


class Refused(Exception):
    """The server answered with another status than 200."""

    def __init__(self, status: int, explanation: str, retry_after: float | None) -> None:
        super().__init__(status)
        self.status, self.retry_after = status, retry_after
        self.explanation = explanation.lower()  # never to be shown or logged: servers quote the key


class TimedOut(Exception):
    """The server's answer was not complete within the time limit."""


class Unreachable(Exception):
    """No connection could be made to the server, or it broke."""


class Untrusted(Exception):
    """The server's TLS certificate was not accepted."""


class Unreadable(Exception):
    """What came back is no chat completion."""


def complete(server: Server, request: dict[str, Any]) -> Reply:
    """The model's reply to one request. No redirect is followed.

    Raises one of this module's exceptions, which hold no secret.
    """
    try:
        response, body = _post(server, request)
    except requests.exceptions.SSLError:
        raise Untrusted from None
    except (requests.ReadTimeout, urllib3.exceptions.ReadTimeoutError):
        raise TimedOut from None
    except (OSError, ValueError, urllib3.exceptions.HTTPError):  # which include all the errors of `requests`
        raise Unreachable from None
    if response.status_code != 200:
        retry_after = _seconds_until(response.headers.get("Retry-After", ""))
        raise Refused(response.status_code, body.decode(errors="replace"), retry_after)
    try:
        return _reply(json.loads(body))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Unreadable from None


def _post(server: Server, request: dict[str, Any]) -> tuple[requests.Response, bytes]:
    def authorise(prepared: requests.PreparedRequest) -> requests.PreparedRequest:
        if server.key:
            prepared.headers["Authorization"] = f"Bearer {server.key}"
        return prepared

    deadline = time.monotonic() + server.timeout
    timeouts = min(_CONNECT_SECONDS, server.timeout), server.timeout
    with requests.Session() as session:
        session.auth = authorise  # as a mere header, an entry in ~/.netrc would replace it
        # What is meant for this machine must not leave it through a proxy.
        session.trust_env = urlsplit(server.url).hostname not in _THIS_MACHINE
        with session.post(
            server.endpoint, json=request, timeout=timeouts, allow_redirects=False, stream=True
        ) as response:
            return response, _read(response, deadline)


def _read(response: requests.Response, deadline: float) -> bytes:
    """The body, within bounds of size and time: a server may send without end, or a byte now and then."""
    body = bytearray()
    while block := response.raw.read1(1 << 16, decode_content=True):
        body += block
        if len(body) > _LARGEST_BODY:
            raise Unreadable
        if time.monotonic() > deadline:
            raise TimedOut
    return bytes(body)


def _reply(completion: Any) -> Reply:
    choice = completion["choices"][0] if completion["choices"] else {}
    content = (choice.get("message") or {}).get("content") or ""
    if isinstance(content, list):
        content = "".join(part.get("text", "") for part in content)
    text = content if isinstance(content, str) else json.dumps(content)
    usage = completion.get("usage") or {}
    tokens = _count(usage, "total_tokens") or _count(usage, "prompt_tokens") + _count(usage, "completion_tokens")
    return Reply(text, choice.get("finish_reason") == "length", tokens)


def _count(usage: dict[str, Any], name: str) -> int:
    count = usage.get(name)
    return count if isinstance(count, int) and 0 < count < 10**8 else 0


def _seconds_until(retry_after: str) -> float | None:
    """The seconds to wait by a Retry-After header, which gives seconds or a date. None if it gives neither."""
    try:
        if retry_after.replace(".", "", 1).strip().isdigit():
            return float(retry_after)
        return max(parsedate_to_datetime(retry_after).timestamp() - time.time(), 0)
    except (ValueError, OverflowError):
        return None
