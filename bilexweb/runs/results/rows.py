"""Terms and their candidates as database rows. Rows are prepared first, and written in a job's commit."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.db import connection

from bilexweb.common.postgres import copy_rows, copy_text
from bilexweb.runs import models
from bilexweb.runs.execution.workspace import ProjectWorkspace
from bilexweb.runs.results.respellings import Respellings
from bilexweb.runs.results.sides import add_spelling
from extraction import pipeline
from extraction.alignment.method import Candidate
from extraction.languages import tags
from extraction.spelling import search_key
from extraction.terms.term import Term
from extraction.translated.evidence import Evidence

_MEASURES = ("specificity", "c_value", "cohesion", "spread")
TERM_COLUMNS = f"""
    text original search spellings variant_of frequency pattern length termhood {" ".join(_MEASURES)} confidence
    requested sentence_pairs translations inconsistent pair_examples
"""
CANDIDATE_COLUMNS = "rank text spellings frequency score confidence reasons parts sentence_pairs"


def term_writer(workspace: ProjectWorkspace, run: models.Run, terms: Sequence[Term]) -> Callable[[], None]:
    """Ranks a block of the selection. The result writes it."""
    rows = TermRows(workspace, run, terms)
    positions = [workspace.positions[term] for term in terms]
    return lambda: rows.write(positions)


class TermRows:
    """Making it ranks the terms. `unsaved` are respellings that count after the project's own."""

    def __init__(
        self,
        workspace: ProjectWorkspace,
        run: models.Run,
        terms: Sequence[Term],
        unsaved: Sequence[models.Respelling] = (),
    ) -> None:
        task = workspace.task
        self._workspace, self._run, self._terms = workspace, run, terms
        self._requested = set(workspace.selection.requested.values())
        self._respellings = Respellings(task.source, [*run.project.respellings.all(), *unsaved])

        asked = [self._respellings.to_rank(term) for term in terms]
        ranked = [candidates for _, candidates in pipeline.rank_terms(workspace.method, asked)]
        targets = [[candidate.term for candidate in candidates] for candidates in ranked]
        evidence = list(pipeline.pair_evidence(task, terms, targets))
        self._term_lines = list(map(copy_text, map(self._term_row, terms, ranked, evidence)))
        self._candidate_lines = list(map(self._lines_of_candidates, ranked, evidence))
        self._write_sources = workspace.corpora.rows[0].unit_writer(terms)
        self._write_targets = workspace.corpora.rows[1].unit_writer(_with_sentences(ranked))

    def write(self, positions: Sequence[int], ids: Sequence[int] = ()) -> None:
        """Both have one item a term. Without `ids`, the rows get new ones."""
        run = self._run
        term_rows = []
        candidate_rows = []
        for place, term_id in enumerate(ids or reserve_ids(len(self._terms))):
            term_rows.append(f"{term_id}\t{run.pk}\t{positions[place]}\t{self._term_lines[place]}")
            candidate_rows += [f"{term_id}\t{line}" for line in self._candidate_lines[place]]
        copy_rows(models.RankedTerm, f"id run_id position {TERM_COLUMNS}", term_rows)
        copy_rows(models.Candidate, f"term_id {CANDIDATE_COLUMNS}", candidate_rows)
        assert run.source_side_id and run.target_side_id
        self._write_sources(run.source_side_id)
        self._write_targets(run.target_side_id)
        for term in self._terms:
            if (text := self._respellings.text_of(term)) != term.text:
                add_spelling(run.source_side_id, term.text, text)

    def _term_row(self, term: Term, candidates: Sequence[Candidate], evidence: Evidence) -> tuple[Any, ...]:
        text = self._respellings.text_of(term)
        searches = dict.fromkeys(map(search_key, (text, term.text, *term.forms)))
        spellings = dict.fromkeys([*self._workspace.source_spellings.of(term), *self._respellings.keys_of(term)])
        base = self._workspace.bases.get(term)
        # A translation's examples come last and win: in those, it is known to stand for the term.
        counted = (*evidence.candidates, *evidence.translations)
        return (
            text,
            "" if text == term.text else term.text,
            " | ".join(searches),
            tuple(spellings),
            self._respellings.text_of(base) if base else "",
            term.frequency,
            tags.describe(term.tags),
            term.length,
            self._workspace.termhood(term),
            *(float(self._workspace.task.source.measure(name, [term])[0]) for name in _MEASURES),
            candidates[0].confidence if candidates else None,
            term in self._requested,
            evidence.pairs,
            [{"text": one.term.text, "sentence_pairs": one.pairs} for one in evidence.translations],
            evidence.is_inconsistent,
            {one.term.text: one.examples for one in counted if one.examples},
        )

    def _lines_of_candidates(self, candidates: Sequence[Candidate], evidence: Evidence) -> list[str]:
        lines = []
        for rank, (one, counted) in enumerate(zip(candidates, evidence.candidates, strict=True), 1):
            spellings = self._workspace.target_spellings.of(one.term)
            reasons = [reason.to_json() for reason in one.reasons]
            parts = tuple(part.text for part in one.parts)
            row = rank, one.text, spellings, one.term.frequency, one.score, one.confidence, reasons, parts
            lines.append(copy_text((*row, counted.pairs)))
        return lines


def _with_sentences(ranked: Sequence[Sequence[Candidate]]) -> Iterator[Term]:
    """The target terms whose sentences a reviewer may be shown."""
    for candidates in ranked:
        for candidate in candidates:
            yield candidate.term
            yield from candidate.parts


def reserve_ids(count: int) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
            [models.RankedTerm._meta.db_table, count],
        )
        return [number for (number,) in cursor.fetchall()]
