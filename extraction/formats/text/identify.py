"""Which language a text is in."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from typing import Any

from extraction.languages import COMMON_CODES, all_languages

_SLICES = 9
_SLICE_CHARACTERS = 1500
_SHORTEST_JUDGED = 150  # bytes of letters
_SHORTEST_GUESSED = 15
# The identifier cannot tell these from the language that Bilex has.
_COUNTED_AS = {"no": "nb", "nn": "nb", "bs": "hr", "sr": "hr", "ms": "id"}


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)


def load_identifier() -> None:
    """Loads the language identifier now, so that processes that are forked later share it."""
    _identifier()


def other_language(text: str, expected: str) -> str | None:
    """The code of the text's language, if that is clearly not the expected one."""
    step = max(len(text) // _SLICES, _SLICE_CHARACTERS)
    slices = [text[start : start + _SLICE_CHARACTERS] for start in range(0, len(text), step)]
    judged = [part for part in slices if len("".join(filter(str.isalpha, part)).encode()) >= _SHORTEST_JUDGED]
    votes = Counter(code if chance > 0.9 else expected for code, chance in map(_likeliest, judged))
    return str(votes.most_common(1)[0][0]) if votes and votes[expected] < 0.25 * votes.total() else None


def likely_language(texts: Iterable[str]) -> str:
    """The code of the language that some short texts are in, or an empty string if they are too few to tell."""
    texts = list(filter(None, texts))
    sample = " ".join(text[:300] for text in texts[:: 1 + len(texts) // 100])
    if len("".join(filter(str.isalpha, sample)).encode()) < _SHORTEST_GUESSED:
        return ""
    # Bilex's own languages are likelier than the many others that the identifier knows.
    priors = dict.fromkeys(all_languages(), 3) | dict.fromkeys(COMMON_CODES, 20)
    weights = {code: chance * priors.get(code, 1) for code, chance in _chances(sample).items()}
    best = max(weights, key=weights.__getitem__)
    return str(best) if weights[best] > 0.8 * sum(weights.values()) else ""


def _chances(text: str) -> dict[str, float]:
    chances: dict[str, float] = defaultdict(float)
    for code, chance in _identifier().rank(text):
        chances[_COUNTED_AS.get(code, code)] += chance
    return chances


def _likeliest(text: str) -> tuple[str, float]:
    return max(_chances(text).items(), key=lambda item: item[1])


def language_name(code: str) -> str:
    """The English name of a language, or its code in quotation marks if Bilex does not have it."""
    known = all_languages()
    return known[code].name if code in known else f"“{code}”"
