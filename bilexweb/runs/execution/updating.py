"""A quick update ranks again the terms that new decisions bear on, and keeps the lists of the others.

Decisions also move the weights and serve as analogies, which may change any list. So the review page follows a quick
update with a complete one.
"""

from collections.abc import Callable, Sequence
from typing import Any

from django.db import connection

from bilexweb.runs import models
from bilexweb.runs.execution.workspace import ProjectWorkspace
from bilexweb.runs.inputs.stored import Inputs, as_pairs
from bilexweb.runs.results import rows
from bilexweb.runs.results.respellings import Respellings
from extraction.alignment.combined.dependence import affected_terms
from extraction.alignment.pairs import Pair
from extraction.spelling import squash
from extraction.terms.term import Term

_UNLIKELY = 0.1  # a confidence


def terms_to_keep(workspace: ProjectWorkspace, base: models.Run) -> dict[Term, int]:
    """The selected terms whose lists in the base run still hold, each with the id of its row there."""
    earlier, now = Inputs.of(base).feedback, workspace.feedback
    changes = now.changes_since(earlier)
    foreseen = _foreseen(base, changes, set(as_pairs(now.accepted)), set(as_pairs(now.rejected)))
    decided = {source for source, _ in changes} | (set(now.noted) ^ set(earlier.noted))
    surprises = [pair for pair in changes if pair not in foreseen]
    affected = affected_terms(workspace.task, workspace.selection.terms, decided, surprises)

    row_ids = {}
    keys = set(map(squash, decided))  # which may be those of a respelling
    for number, text, original, spellings in base.terms.values_list("id", "text", "original", "spellings"):
        if keys.isdisjoint(spellings):
            row_ids[original or text] = number
    unaffected = (term for term in workspace.selection.terms if term not in affected)
    return {term: row_ids[term.text] for term in unaffected if term.text in row_ids}


def _foreseen(base: models.Run, changes: Sequence[Pair], accepted: set[Pair], rejected: set[Pair]) -> set[Pair]:
    """The decisions that agree with the base run's lists, which were built on the same translations already."""
    shown = models.Candidate.objects.filter(term__run=base, term__text__in={source for source, _ in changes})
    first = shown.filter(rank=1).values_list("term__text", "text")
    unlikely = shown.filter(confidence__lt=_UNLIKELY).values_list("term__text", "text")
    return accepted.intersection(first) | rejected.intersection(unlikely).difference(accepted)


def copy_writer(workspace: ProjectWorkspace, run: models.Run, row_ids: dict[Term, int]) -> Callable[[], None]:
    """The result copies these terms' rows and candidates into the run, at their places in its list."""
    respellings = Respellings(workspace.task.source, run.project.respellings.all())
    requested = set(workspace.selection.requested.values())
    bases = [workspace.bases.get(term) for term in row_ids]
    values: dict[str, Any] = {
        "run": run.pk,
        "old": list(row_ids.values()),
        "positions": [workspace.positions[term] for term in row_ids],
        "bases": [respellings.text_of(base) if base else "" for base in bases],
        "requested": [term in requested for term in row_ids],
    }

    def write() -> None:
        with connection.cursor() as cursor:
            cursor.execute(_COPY, values | {"new": rows.reserve_ids(len(row_ids))})

    return write


_KEPT = ", ".join(name for name in rows.TERM_COLUMNS.split() if name not in ("variant_of", "requested"))
_OF_CANDIDATE = ", ".join(rows.CANDIDATE_COLUMNS.split())
_TERMS, _CANDIDATES = models.RankedTerm._meta.db_table, models.Candidate._meta.db_table
_COPY = f"""
WITH moved (old_id, new_id, place, base, is_requested) AS (
  SELECT * FROM unnest(%(old)s::bigint[], %(new)s::bigint[], %(positions)s::int[], %(bases)s::text[], %(requested)s)
), terms AS (
  INSERT INTO {_TERMS} (id, run_id, position, variant_of, requested, {_KEPT})
  SELECT new_id, %(run)s, place, base, is_requested, {_KEPT} FROM moved JOIN {_TERMS} ON id = old_id
)
INSERT INTO {_CANDIDATES} (term_id, {_OF_CANDIDATE})
SELECT new_id, {_OF_CANDIDATE} FROM moved JOIN {_CANDIDATES} ON term_id = old_id
"""
