"""One side of a corpus as database rows: its sentences, and its units with their evidence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from django.db.models import Func, Value

from bilexweb.common.postgres import analyse, copy_rows, copy_text
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.models import Passage, StoredCorpus, Unit
from extraction.alignment.task import prominent
from extraction.pipeline.corpus import DocumentInput
from extraction.spelling import search_key, squash
from extraction.terms.examples import concordance
from extraction.terms.examples.facts import facts_of
from extraction.terms.index import TermIndex, in_batches
from extraction.terms.term import Term

_UNIT_COLUMNS = "key text search spellings frequency forms variants base examples facts"
_MOST_VARIANTS = 50
_LONGEST_KEY = 400  # characters; Postgres cannot index much more

Relative = list[Any]  # text, frequency and kind of variant


class CorpusRows:
    """Prepares the rows of one side of a project."""

    def __init__(self, project_id: int, index: TermIndex) -> None:
        self.project_id, self.index = project_id, index

    def side_writer(self, documents: Sequence[DocumentInput]) -> Callable[[], StoredCorpus]:
        """A function that writes the side's sentences and prominent units, unless they are there, and returns it."""
        identity: dict[str, Any] = {"project_id": self.project_id, "name": self.index.name}
        unit_lines: list[str] = []
        passage_lines: list[str] = []
        if documents and not StoredCorpus.objects.filter(**identity).exists():
            store = ProjectStore(self.project_id)
            texts = ((document["name"], store.read(document["file"]).decode()) for document in documents)
            for batch in in_batches(self.index.terms(prominent(self.index))):
                unit_lines += map(copy_text, self._unit_rows(batch))
            passage_lines = list(map(copy_text, concordance.sentences(self.index, texts)))

        def write() -> StoredCorpus:
            side, is_new = StoredCorpus.objects.get_or_create(**identity)
            if is_new and documents:
                assert passage_lines  # pruning spares the sides that an active run names
                copy_rows(Unit, f"side_id {_UNIT_COLUMNS}", (f"{side.pk}\t{line}" for line in unit_lines))
                copy_rows(Passage, "side_id number document text", (f"{side.pk}\t{line}" for line in passage_lines))
                analyse(Unit, Passage)
            return side

        return write

    def unit_writer(self, terms: Iterable[Term]) -> Callable[[int], None]:
        """A function that adds those of the terms that are not prominent to the side with a given id."""
        rare = {squash(term.text): term for term in terms if term.frequency and term.unit not in self._prominent}
        units = Unit.objects.filter(side__project=self.project_id, side__name=self.index.name, key__in=rare)
        for key in units.values_list("key", flat=True) if rare else ():
            del rare[key]
        columns = _UNIT_COLUMNS.split()
        rows = [dict(zip(columns, row, strict=True)) for row in self._unit_rows(list(rare.values()))]

        def write(side: int) -> None:
            Unit.objects.bulk_create([Unit(side_id=side, **row) for row in rows], ignore_conflicts=True)

        return write

    @cached_property
    def _prominent(self) -> frozenset[int]:
        return frozenset(prominent(self.index).tolist())

    @cached_property
    def _relatives(self) -> tuple[dict[int | None, list[Relative]], dict[int | None, Relative]]:
        """By unit: its variants, commonest first, and its base term."""
        texts, frequency = self.index.texts, self.index.frequency.tolist()
        variants: dict[int | None, list[Relative]] = {}
        bases: dict[int | None, Relative] = {}
        for variant, base, kind in sorted(self.index.variants, key=lambda link: -frequency[link[0]]):
            variants.setdefault(base, []).append([texts[variant], frequency[variant], kind])
            bases[variant] = [texts[base], frequency[base], kind]
        return variants, bases

    def _unit_rows(self, terms: Sequence[Term]) -> Iterator[tuple[Any, ...]]:
        """The terms' rows. Terms that share a text are one row, of the unit that owns that spelling."""
        index = self.index
        variants, bases = self._relatives
        for term, examples, facts in zip(
            terms, concordance.examples(index, terms), facts_of(index, terms), strict=True
        ):
            key = squash(term.text)
            if index.spellings.get(key) != term.unit or len(key) > _LONGEST_KEY:
                continue
            if term.unit is None:
                spellings = tuple({key, *map(squash, term.forms)}.difference(index.spellings))
            else:
                spellings = index.spellings_by_unit[term.unit]
            yield (
                key,
                term.text,
                search_key(term.text),
                spellings,
                term.frequency,
                list(term.forms.items()),
                variants.get(term.unit, [])[:_MOST_VARIANTS],
                bases.get(term.unit),
                tuple(examples),
                facts,
            )


def add_spelling(side: int, text: str, spelling: str) -> None:
    """Lets the unit with this text be found by a spelling that no unit has."""
    units, key = Unit.objects.filter(side=side), squash(spelling)
    if not units.filter(spellings__contains=[key]).exists():
        units.filter(key=squash(text)).update(spellings=Func("spellings", Value(key), function="array_append"))
