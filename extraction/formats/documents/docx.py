"""Word's documents as they print, without the table of contents and the index."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from extraction.formats.containers.xml import Element, attribute, local_name
from extraction.formats.documents.base import Content, File, Format, Member, damaged
from extraction.formats.documents.ooxml import illustrations, part, related

# Deleted and moved text, the second copy of a text box, ruby readings, formulas, and properties.
_SKIPPED = frozenset("del moveFrom Fallback rt oMath oMathPara pPr rPr sdtPr".split())
_MARKS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_GENERATED_FIELD = re.compile(r"\s*(?:TOC|INDEX|TOA)\b", re.IGNORECASE)
_GENERATED_STYLE = re.compile(r"toc ?(?:\d|heading)|index \d|table of figures|placeholder ?text", re.IGNORECASE)


def read(file: File) -> Content:
    """The text of the body, notes, text boxes and charts. Inserted HTML or RTF files are its members."""
    if file.package != "docx":
        raise damaged()
    archive, main = file.archive, file.archive.main_part

    def parts(kind: str) -> list[str]:
        return related(archive, main, kind) or list({f"word/{kind}.xml"} & archive.names)

    hidden_styles = {style for name in parts("styles") for style in _hidden_styles(part(archive, name))}
    texts = [
        _Story(hidden_styles).text(part(archive, name)) for name in (main, *parts("footnotes"), *parts("endnotes"))
    ]
    # Generated documents often hold their text as HTML or RTF, which Word converts when it opens them.
    inserted = [Member(name, partial(archive.read, name)) for name in related(archive, main, "aFChunk")]
    return Content("\n".join([*texts, *illustrations(archive, main)]), members=inserted)


def _hidden_styles(root: Element) -> Iterator[str]:
    """The ids of the styles whose text is hidden, or is written by Word itself."""
    styles = {attribute(style, "styleId"): style for style in root.iterchildren("{*}style")}
    for key, style in styles.items():
        is_generated = _GENERATED_STYLE.fullmatch(_value(style, "{*}name"))
        vanishes = _switch(style, "{*}rPr/{*}vanish")
        for _ in range(10):  # styles may be based on each other in a circle
            if vanishes is None and (base := styles.get(_value(style, "{*}basedOn"))) is not None:
                style, vanishes = base, _switch(base, "{*}rPr/{*}vanish")
        if is_generated or vanishes:
            yield key


@dataclass
class _Field:
    """A Word field, which runs from one mark to another, maybe across paragraphs: its instruction, then its result."""

    instruction: str = ""
    is_shown: bool = False


class _Story:
    def __init__(self, hidden_styles: set[str]) -> None:
        self.hidden_styles = hidden_styles
        self.fields: list[_Field] = []
        self.boxes: list[Element] = []

    def text(self, root: Element) -> str:
        return "".join(self._pieces(root, False))

    def _pieces(self, element: Element, is_hidden: bool) -> Iterator[str]:
        """Hidden parts are walked too, since a field may begin or end in one."""
        name = local_name(element)
        if name in _SKIPPED:
            return
        is_hidden = self._is_hidden(element, name, is_hidden)
        if name in ("fldChar", "instrText"):
            self._follow_field(element)
        elif name == "txbxContent":
            self.boxes += [] if is_hidden else list(element)
        elif name == "t" or name in _MARKS:
            if not is_hidden and all(field.is_shown for field in self.fields):
                yield _MARKS.get(name) or (element.text or "").replace("\n", " ")
        else:
            for child in element:
                yield from self._pieces(child, is_hidden)
        if name == "p" and element.find("{*}pPr/{*}rPr/{*}del") is None:
            yield "\n"
            # Text boxes follow their paragraph, so that they do not cut a sentence in two.
            boxes, self.boxes = self.boxes, []
            for box in boxes:
                yield from self._pieces(box, False)

    def _is_hidden(self, element: Element, name: str, inherited: bool) -> bool:
        if name == "p":
            return inherited or _value(element, "{*}pPr/{*}pStyle") in self.hidden_styles
        if name == "r":
            vanishes = _switch(element, "{*}rPr/{*}vanish")
            if vanishes is not None:
                return vanishes
            return inherited or _value(element, "{*}rPr/{*}rStyle") in self.hidden_styles
        if name == "sdt":
            is_contents = _value(element, "{*}sdtPr/{*}docPartObj/{*}docPartGallery") == "Table of Contents"
            return inherited or is_contents or bool(_switch(element, "{*}sdtPr/{*}showingPlcHdr"))
        return inherited or (name == "fldSimple" and bool(_GENERATED_FIELD.match(attribute(element, "instr"))))

    def _follow_field(self, element: Element) -> None:
        mark = attribute(element, "fldCharType")
        if mark == "begin":
            self.fields.append(_Field())
        elif not self.fields:
            return
        elif mark == "end":
            self.fields.pop()
        elif mark == "separate":
            self.fields[-1].is_shown = not _GENERATED_FIELD.match(self.fields[-1].instruction)
        else:
            self.fields[-1].instruction += element.text or ""


def _value(element: Element, path: str) -> str:
    found = element.find(path)
    return "" if found is None else attribute(found, "val")


def _switch(element: Element, path: str) -> bool | None:
    """Whether a property is on. None if it is not set here."""
    found = element.find(path)
    return None if found is None else attribute(found, "val") not in ("0", "false", "off")


FORMAT = Format(read, (".docx", ".docm", ".dotx"), lambda file: file.package == "docx")
