"""The stored sentences of a run, as concordances and as sentence pairs."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q

from bilexweb.runs.models import Passage, RankedTerm, Unit
from extraction.spelling import squash

EXAMPLES = 5

Address = tuple[int, int]  # of a sentence: its side and its number
Example = tuple[int, int, int]  # a sentence's number, and the start and end of the match in it


def units_named(wanted: Sequence[tuple[int, str]]) -> list[Unit | None]:
    """For each side and text, the unit of that name, if there is one."""
    keys = [(side, squash(text)) for side, text in wanted]
    matches = Q()
    for side, key in keys:
        matches |= Q(side=side, key=key)
    units = {(unit.side_id, unit.key): unit for unit in Unit.objects.filter(matches)}
    return [units.get(key) for key in keys]


class Concordance:
    """A unit's forms and variants, and some of its sentences."""

    def __init__(self, unit: Unit, offset: int = 0, limit: int = EXAMPLES) -> None:
        self._unit = unit
        flat = unit.examples[3 * offset : 3 * (offset + limit)]
        self._examples: list[Example] = list(zip(flat[::3], flat[1::3], flat[2::3], strict=True))

    def addresses(self) -> list[Address]:
        return [(self._unit.side_id, number) for number, _, _ in self._examples]

    def to_json(self, sentences: "Sentences") -> dict[str, Any]:
        unit = self._unit
        lines = []
        for number, start, end in self._examples:
            document, text = sentences[unit.side_id, number]
            lines.append({"document": document, "before": text[:start], "match": text[start:end], "after": text[end:]})
        described = {name: getattr(unit, name) for name in ("text", "frequency", "forms", "variants", "base")}
        return described | {"total": len(unit.examples) // 3, "examples": lines}


class SentencePairs:
    """Some of the sentence pairs that have a term and one of its candidates or translations."""

    def __init__(self, term: RankedTerm, target: str) -> None:
        self._sides = term.run.sides
        self._examples = term.pair_examples.get(target, [])

    def addresses(self) -> list[Address]:
        found = []
        for example in self._examples:
            for side, (numbers, _) in zip(self._sides, example, strict=True):
                found += [(side, number) for number in numbers]
        return found

    def to_json(self, sentences: "Sentences") -> list[dict[str, Any]]:
        source_side, target_side = self._sides
        return [
            {"source": _marked(sentences, source_side, *source), "target": _marked(sentences, target_side, *target)}
            for source, target in self._examples
        ]


Sentences = dict[Address, tuple[str, str]]  # to their document's name and their text


def load_sentences(shown: Iterable[Concordance | SentencePairs]) -> Sentences:
    """All that these need, in one query."""
    numbers: dict[int, set[int]] = {}
    for one in shown:
        for side, number in one.addresses():
            numbers.setdefault(side, set()).add(number)
    if not numbers:
        return {}
    wanted = Q()
    for side, of_side in numbers.items():
        wanted |= Q(side=side, number__in=of_side)
    rows = Passage.objects.filter(wanted).values_list("side", "number", "document", "text")
    return {(side, number): (document, text) for side, number, document, text in rows}


def _marked(sentences: Sentences, side: int, numbers: list[int], places: list[Example]) -> dict[str, Any]:
    """One side of a pair. Its `pieces` join up to its text, and every second one is the term."""
    pieces = [""]
    for number in numbers:
        document, text = sentences[side, number]
        done = 0
        for start, end in sorted((start, end) for sentence, start, end in places if sentence == number):
            if start >= done:  # a term can overlap itself
                pieces[-1] += text[done:start]
                pieces += [text[start:end], ""]
                done = end
        pieces[-1] += text[done:] + " "
    pieces[-1] = pieces[-1].rstrip()
    return {"document": document, "pieces": pieces}
