"""The language model that an administrator has connected, if any. There is no default address."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from extraction.messages import InputError

_ROUTE = "/chat/completions"
_LIMITS = {
    "most_requests": "BILEX_MODEL_MAX_REQUESTS",
    "most_tokens": "BILEX_MODEL_MAX_TOKENS",
    "timeout": "BILEX_MODEL_TIMEOUT",
}


@dataclass(frozen=True)
class Server:
    """A server that speaks the OpenAI chat-completions protocol, with the model to ask and a run's limits."""

    url: str = field(repr=False)  # some services take their key in the address
    model: str
    key: str = field(default="", repr=False)
    most_requests: int = 500  # for one run
    most_tokens: int = 1_000_000  # for one run, sent and received
    timeout: float = 120  # seconds for one request

    @property
    def host(self) -> str:
        """The scheme, host and port, such as https://models.example:8443. Users see no more of the address."""
        parts = urlsplit(self.url)
        return f"{parts.scheme}://{parts.netloc.lower()}"

    @property
    def endpoint(self) -> str:
        """The address that requests are posted to."""
        parts = urlsplit(self.url)
        base = parts.path.rstrip("/").removesuffix(_ROUTE) if parts.path.strip("/") else "/v1"
        return parts._replace(path=base + _ROUTE, fragment="").geturl()


def connected_server(environment: Mapping[str, str]) -> Server | None:
    """The server that the BILEX_MODEL_… variables name, or None. No error repeats a value, which may be secret."""
    url, model, key = (environment.get(f"BILEX_MODEL_{name}", "").strip() for name in ("URL", "NAME", "KEY"))
    if not url:
        return None
    if not _is_web_address(url):
        raise InputError("BILEX_MODEL_URL must be an http or https address, without a user name or password.")
    if not model:
        raise InputError("BILEX_MODEL_NAME must name the model to ask.")
    if not (key.isascii() and key.isprintable()):
        raise InputError("BILEX_MODEL_KEY holds a character that cannot be sent.")
    limits = {name: _number(variable, environment) for name, variable in _LIMITS.items() if environment.get(variable)}
    return Server(url, model, key, **limits)


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        has_host = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    # Parsers disagree on where the host ends if there is a backslash or a space.
    return has_host and parts.scheme in ("http", "https") and set(parts.netloc).isdisjoint("@\\ ")


def _number(variable: str, environment: Mapping[str, str]) -> int:
    text = environment[variable].strip()
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text)):
        raise InputError("{variable} must be a whole number from 1 to 999999999.", variable=variable)
    return int(text)
