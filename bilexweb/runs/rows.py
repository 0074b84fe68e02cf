"""Terms and their candidates as database rows. Rows are prepared first, and written in a job's commit."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db import connection

from bilexweb.common.postgres import copy_rows, copy_text
from bilexweb.runs import models
from bilexweb.runs.sides import unit_writer
from bilexweb.runs.workspace import Workspace
from extraction import pipeline
from extraction.alignment.method import Candidate
from extraction.languages import tags
from extraction.spelling import search_key
from extraction.terms.term import Term

_MEASURES = ("termhood", "specificity", "c_value", "cohesion", "spread")
_TERM_COLUMNS = f"text search spellings frequency pattern length {' '.join(_MEASURES)} confidence requested"
_CANDIDATE_COLUMNS = "rank text spellings frequency score confidence reasons"


def term_writer(workspace: Workspace, run: models.Run, terms: Sequence[Term]) -> Callable[[int], list[int]]:
    """Ranks the terms. The result writes them from a position on, and returns their ids."""
    task = workspace.task
    requested = set(workspace.selection.requested.values())
    ranked = dict(pipeline.rank_terms(workspace.method, terms))
    term_lines = [copy_text(_term_row(workspace, term, ranked[term], term in requested)) for term in terms]
    candidate_lines = [_candidate_lines(workspace, ranked[term]) for term in terms]
    proposed = (candidate.term for candidates in ranked.values() for candidate in candidates)
    write_sources = unit_writer(run.project, task.source, terms)
    write_targets = unit_writer(run.project, task.target, proposed)

    def write(position: int) -> list[int]:
        ids = _reserve_ids(len(terms))
        term_rows = []
        candidate_rows = []
        for place, term_id in enumerate(ids):
            term_rows.append(f"{term_id}\t{run.pk}\t{position + place}\t{term_lines[place]}")
            candidate_rows += [f"{term_id}\t{line}" for line in candidate_lines[place]]
        copy_rows(models.Term, f"id run_id position {_TERM_COLUMNS}", term_rows)
        copy_rows(models.Candidate, f"term_id {_CANDIDATE_COLUMNS}", candidate_rows)
        assert run.source_side_id and run.target_side_id
        write_sources(run.source_side_id)
        write_targets(run.target_side_id)
        return ids

    return write


def _term_row(workspace: Workspace, term: Term, candidates: Sequence[Candidate], requested: bool) -> tuple[Any, ...]:
    searches = dict.fromkeys(map(search_key, (term.text, *term.forms)))
    return (
        term.text,
        " | ".join(searches),
        workspace.source_spellings.of(term),
        term.frequency,
        tags.describe(term.tags),
        term.length,
        *(float(workspace.task.source.measure(name, [term])[0]) for name in _MEASURES),
        candidates[0].confidence if candidates else None,
        requested,
    )


def _candidate_lines(workspace: Workspace, candidates: Sequence[Candidate]) -> list[str]:
    lines = []
    for rank, one in enumerate(candidates, 1):
        spellings = workspace.target_spellings.of(one.term)
        reasons = [reason.to_json() for reason in one.reasons]
        lines.append(copy_text((rank, one.text, spellings, one.term.frequency, one.score, one.confidence, reasons)))
    return lines


def _reserve_ids(count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
            [models.Term._meta.db_table, count],
        )
        return [number for (number,) in cursor.fetchall()]
