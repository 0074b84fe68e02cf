"""Japanese characters, which fonts and PDF writers often replace by others that look the same."""

import re
import unicodedata

# For a character class: radicals, punctuation, kana, kanji, and vertical and full-width forms.
JAPANESE = "\u2e80-\u2fdf\u3001-\u30ff\u3400-\u9fff\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe4f\uff01-\uff60"

_JAPANESE = re.compile(f"[{JAPANESE}]")
_LOOKALIKE = re.compile("[\u2e80-\u2fd5\ufe10-\ufe19\ufe30-\ufe48]")
# The radicals that Unicode maps to no kanji, or to a form that Japanese no longer uses.
_KANJI = dict(
    zip(
        "\u2e8e\u2e92\u2e93\u2ea0\u2ec1\u2ec4\u2ec6\u2ed1\u2ed8\u2edd\u2ee3\u2ee4\u2ee8\u2ee9\u2eeb\u2eed\u2eef\u2ef2"
        "\u2f3e\u2fad\u2fc8\u2fca",
        "兀巳幺民虎西角長青食骨鬼麦黄斉歯竜亀戸青黄黒",
        strict=True,
    )
)
_VOICED = re.compile(f"([ぁ-ゖァ-ヺ]) ?([゛゜\u3099\u309a])(?: (?=[{JAPANESE}]))?")
_BREAK_IN_JAPANESE = re.compile(f"(?<=[{JAPANESE}])[ \t]*[\r\n\u2028]\\s*(?=[{JAPANESE}])")


def is_japanese(text: str) -> bool:
    """Whether the text has any Japanese character."""
    return bool(_JAPANESE.search(text))


def standard_characters(text: str) -> str:
    """The text with kanji for radicals, ordinary punctuation for vertical, and voicing marks joined to their kana."""
    text = _LOOKALIKE.sub(lambda match: _KANJI.get(match[0]) or unicodedata.normalize("NFKC", match[0]), text)
    return _VOICED.sub(_voiced, text)


def _voiced(match: re.Match[str]) -> str:
    mark = "\u3099" if match.group(2) in "゛\u3099" else "\u309a"
    kana = unicodedata.normalize("NFC", match.group(1) + mark)
    return kana if len(kana) == 1 else match.group()


def on_one_line(text: str) -> str:
    """The text with single spaces for its line breaks, and none where a line ended between Japanese characters."""
    return " ".join(_BREAK_IN_JAPANESE.sub("", text).split())
