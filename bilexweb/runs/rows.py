"""Results as database rows. Rows are prepared first, and written in a job's commit."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.db import connection

from bilexweb.config.postgres import copy_rows, copy_text
from bilexweb.runs.models import Candidate, Passage, Run, Term, Unit
from bilexweb.runs.workspace import Workspace
from extraction import pipeline
from extraction.languages import tags
from extraction.spelling import search_key, squash
from extraction.terms import concordance
from extraction.terms.index import TermIndex

_UNIT_COLUMNS = "key text search spellings frequency forms variants base examples"
_TERM_COLUMNS = "id run_id position text search spellings frequency pattern length"
_MEASURES = ("termhood", "specificity", "c_value", "cohesion", "spread")
_MOST_VARIANTS = 50
_LONGEST_KEY = 400  # characters; Postgres cannot index much more


def unit_rows(index: TermIndex, units: Sequence[int]) -> Iterator[tuple[Any, ...]]:
    """Units that share a text are one row, of the unit that owns that spelling."""
    texts, frequency = index.texts, index.frequency.tolist()
    variants: dict[int, list[list[Any]]] = {}
    bases = {}
    for variant, base, kind in sorted(index.variants, key=lambda link: -frequency[link[0]]):
        variants.setdefault(base, []).append([texts[variant], frequency[variant], kind])
        bases[variant] = [texts[base], frequency[base], kind]
    for unit, examples in zip(units, concordance.examples(index, units), strict=True):
        key = squash(texts[unit])
        if index.spellings[key] == unit and len(key) <= _LONGEST_KEY:
            yield (
                key,
                texts[unit],
                search_key(texts[unit]),
                index.spellings_by_unit[unit],
                frequency[unit],
                list(index.forms[unit].items()),
                variants.get(unit, [])[:_MOST_VARIANTS],
                bases.get(unit),
                tuple(examples),
            )


def side_writer(index: TermIndex, units: Sequence[int], documents: Iterable[tuple[str, str]]) -> Callable[[int], None]:
    """`documents` are names and texts. The result writes them and the units under a side's id."""
    unit_lines = list(map(copy_text, unit_rows(index, units)))
    passage_lines = list(map(copy_text, concordance.sentences(index, documents)))

    def write(side: int) -> None:
        copy_rows(Unit, f"side_id {_UNIT_COLUMNS}", (f"{side}\t{line}" for line in unit_lines))
        copy_rows(Passage, "side_id number document text", (f"{side}\t{line}" for line in passage_lines))

    return write


def term_writer(workspace: Workspace, run: Run, units: Sequence[int]) -> Callable[[int], list[int]]:
    """Ranks the units. The result writes them from a position on, and returns the terms' ids."""
    source, target = workspace.task.source, workspace.task.target
    source_keys, target_keys = workspace.spellings
    requested = set(workspace.selection.requested.values())
    frequency = target.frequency.tolist()
    terms, candidates = [], []
    for unit, ranked in pipeline.rank_terms(workspace.method, units):
        text = source.texts[unit]
        terms.append(
            (
                text,
                " | ".join(dict.fromkeys(map(search_key, (text, *source.forms[unit])))),
                source_keys.get(unit, (squash(text),)),
                int(source.frequency[unit]),
                tags.describe(source.tags[unit]),
                int(source.length[unit]),
                *(float(source.measures[name][unit]) for name in _MEASURES),
                ranked[0].confidence if ranked else None,
                unit in requested,
            )
        )
        rows = (
            (
                rank,
                one.text,
                target_keys.get(-1 if one.unit is None else one.unit) or (squash(one.text),),
                0 if one.unit is None else frequency[one.unit],
                one.score,
                one.confidence,
                [reason.to_json() for reason in one.reasons],
            )
            for rank, one in enumerate(ranked, 1)
        )
        candidates.append(list(map(copy_text, rows)))
    # A rare or requested term is not among the units that its side was stored with.
    keys = {unit: squash(source.texts[unit]) for unit in units}
    stored = set(Unit.objects.filter(side=run.source_side_id, key__in=keys.values()).values_list("key", flat=True))
    lacking = [unit for unit in units if keys[unit] not in stored]
    extra = [
        Unit(side_id=run.source_side_id, **dict(zip(_UNIT_COLUMNS.split(), row, strict=True)))
        for row in (unit_rows(source, lacking) if lacking else ())
    ]

    def write(position: int) -> list[int]:
        ids = _reserve_ids(len(terms))
        columns = " ".join([_TERM_COLUMNS, *_MEASURES, "confidence requested"])
        copy_rows(Term, columns, (copy_text((ids[n], run.pk, position + n, *term)) for n, term in enumerate(terms)))
        lines = (f"{term}\t{line}" for term, of_term in zip(ids, candidates, strict=True) for line in of_term)
        copy_rows(Candidate, "term_id rank text spellings frequency score confidence reasons", lines)
        Unit.objects.bulk_create(extra, ignore_conflicts=True)
        return ids

    return write


def _reserve_ids(count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)", [Term._meta.db_table, count]
        )
        return [number for (number,) in cursor.fetchall()]
