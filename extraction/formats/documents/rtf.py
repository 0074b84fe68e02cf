"""Rich Text Format: the body, then footnotes and text boxes, without hidden or deleted text."""

import codecs
import re
from dataclasses import dataclass, replace

from extraction.formats.documents.base import DEEPEST, Content, File, Format, damaged, too_deep
from extraction.messages import Message

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|\\'(?P<hex>[0-9a-fA-F]{2})|\\(?P<symbol>.)"
    rb"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_SKIPPED = frozenset(
    """fonttbl colortbl stylesheet listtable listoverridetable revtbl filetbl info pict object header headerl headerr
    headerf footer footerl footerr footerf annotation xe tc pn pntext listtext shprslt nonshppict nonesttables sp
    mmath""".split()
)
_CHARACTERS = {
    **dict.fromkeys(("par", "line", "sect", "page", "cell", "nestcell", "row", "\n", "\r"), "\n"),
    **dict.fromkeys(("tab", "emspace", "enspace", "qmspace", "~"), " "),
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "_": "-",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
}
_DOCUMENT_ENCODINGS = {"mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
_SYMBOLS = "symbols"  # the encoding of a font that has no letters
_FONT_ENCODINGS = {
    0: "cp1252",
    2: _SYMBOLS,
    77: "mac_roman",
    78: "cp932",
    128: "cp932",
    129: "cp949",
    134: "gbk",
    136: "cp950",
    161: "cp1253",
    162: "cp1254",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    238: "cp1250",
}
_GENERATED_FIELD = re.compile(r"\s*(?:TOC|INDEX)\b")


@dataclass
class _Group:
    """What holds between a pair of braces."""

    output: list[str]
    is_skipped: bool = False
    is_unknown: bool = False  # skipped too, but a text box inside it is read
    is_hidden: bool = False
    is_deleted: bool = False
    font: int | None = None
    fallback_length: int = 1  # how many characters follow a \u for readers that do not know it


def read(file: File) -> Content:
    """The file's text, with a warning if it is cut short."""
    if not _is_rtf(file):
        raise damaged()
    reader = _Reader()
    reader.read(_escaped(file.data[file.data.index(b"{") :]))
    # Characters beyond the first 65,536 come as two halves.
    text = "".join(reader.body + reader.notes).encode("utf-16", "surrogatepass").decode("utf-16", "ignore")
    is_cut = len(reader.groups) > 1
    return Content(text, warnings=[Message("It ends too soon, so text may be missing.")] if is_cut else [])


def _escaped(data: bytes) -> bytes:
    """The bytes with any raw UTF-8 written as RTF's escapes. Scripts often put it into a template as it is."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return data
    return re.sub("[\x80-\uffff]", lambda match: f"{{\\uc0\\u{ord(match.group())}}}", text).encode("ascii", "ignore")


class _Reader:
    def __init__(self) -> None:
        self.body: list[str] = []
        self.notes: list[str] = []
        self.instruction: list[str] = []  # of the latest field
        self.groups = [_Group(self.body)]
        self.encoding = "cp1252"
        self.font_encodings: dict[int | None, str] = {}
        self.default_font: int | None = None
        self.pending = bytearray()  # a Japanese character's two bytes may be written in different ways
        self.to_skip = 0

    def read(self, data: bytes) -> None:
        position = 0
        while token := _TOKEN.search(data, position):
            position = token.end()
            if token["text"] or token["hex"] or token["symbol"] in (b"\\", b"{", b"}"):
                characters = token["text"] or token["symbol"] or bytes.fromhex(token["hex"].decode())
                self.pending += characters[self.to_skip :]
                self.to_skip = max(self.to_skip - len(characters), 0)
                continue
            self._flush()
            self.to_skip = 0
            if token["brace"] == b"{":
                self.groups.append(replace(self.groups[-1]))
                if len(self.groups) > DEEPEST:
                    raise too_deep()
            elif token["brace"]:
                self.groups.pop()
                if len(self.groups) == 1:
                    return
            elif token["word"] == b"bin":
                position += max(int(token["number"] or 0), 0)
            else:
                number = int(token["number"]) if token["number"] else None
                self._obey((token["word"] or token["symbol"]).decode("latin-1"), number)
        self._flush()

    def _obey(self, word: str, number: int | None) -> None:
        group = self.groups[-1]
        if word in _CHARACTERS:
            self._write(_CHARACTERS[word])
        elif word == "u" and number is not None:
            self._write(chr(number % 0x10000))
            self.to_skip = group.fallback_length
        elif word == "uc":
            group.fallback_length = max(number or 0, 0)
        elif word in _SKIPPED or (word == "fldrslt" and _GENERATED_FIELD.match("".join(self.instruction))):
            group.is_skipped = True
        elif word in ("*", "upr", "ud"):  # \upr holds a text twice, and \ud is its Unicode form
            group.is_unknown = word != "ud"
        elif word in ("footnote", "shptxt"):
            group.output, group.is_unknown = self.notes, False
            self.notes.append("\n")
        elif word == "fldinst":
            self.instruction = []
            group.output, group.is_unknown = self.instruction, False
        elif word == "v":
            group.is_hidden = number != 0
        elif word == "deleted":
            group.is_deleted = number != 0
        elif word == "plain":
            group.is_hidden, group.is_deleted, group.font = False, False, None
        else:
            self._note_encoding(word, number)

    def _note_encoding(self, word: str, number: int | None) -> None:
        if word == "f":
            self.groups[-1].font = number
        elif word == "deff":
            self.default_font = number
        elif word == "fcharset" and number in _FONT_ENCODINGS:
            self.font_encodings[self.groups[-1].font] = _FONT_ENCODINGS[number]
        elif word in _DOCUMENT_ENCODINGS:
            self.encoding = _DOCUMENT_ENCODINGS[word]
        elif word == "ansicpg":
            try:
                self.encoding = codecs.lookup(f"cp{number}").name
            except LookupError:
                self.encoding = "mac_roman" if number == 10000 else "cp1252"

    def _flush(self) -> None:
        if not self.pending:
            return
        font = self.groups[-1].font
        encoding = self.font_encodings.get(self.default_font if font is None else font, self.encoding)
        if encoding != _SYMBOLS:
            self._write(self.pending.decode(encoding, "replace"))
        self.pending.clear()

    def _write(self, text: str) -> None:
        group = self.groups[-1]
        if not (group.is_skipped or group.is_unknown or group.is_hidden or group.is_deleted):
            group.output.append(text)


def _is_rtf(file: File) -> bool:
    return file.data[:100].removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{\\rtf")


FORMAT = Format(read, (".rtf",), _is_rtf)
