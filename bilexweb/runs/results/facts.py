"""What the current run knows of words, for their entries."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import connection

from bilexweb.lexicon.filling import Values, Wording
from bilexweb.projects.models import Project
from extraction.spelling import squash
from extraction.terms.examples.facts import Facts

# One query, as every acceptance waits for it. Most texts are a unit's own, which is quicker to find than a spelling.
_QUERY = """
    WITH run AS (
        SELECT source_side_id, target_side_id FROM runs_run
        WHERE project_id = %s AND status = 'done' AND kind <> 'evaluation' ORDER BY id DESC LIMIT 1
    ), wanted AS (
        SELECT place, key, CASE WHEN is_source THEN source_side_id ELSE target_side_id END AS side
        FROM run, unnest(%s::boolean[], %s::text[]) WITH ORDINALITY AS given (is_source, key, place)
    ), found AS MATERIALIZED (
        SELECT place, side, COALESCE(
            (SELECT facts FROM runs_unit WHERE side_id = side AND key = wanted.key),
            (SELECT facts FROM (
                SELECT side_id, facts FROM runs_unit WHERE spellings @> ARRAY[wanted.key] OFFSET 0
            ) spelled WHERE side_id = side LIMIT 1)
        ) AS facts FROM wanted
    )
    SELECT place, facts::json, (
        SELECT json_object_agg(number, ARRAY[text, document]) FROM runs_passage
        WHERE side_id = side AND number = ANY(ARRAY(
            SELECT jsonb_array_elements_text(COALESCE(facts->'contexts', '[]') || COALESCE(facts->'definitions', '[]'))
        )::integer[])
    ) FROM found WHERE facts IS NOT NULL
"""

Quotation = tuple[str, str]  # a sentence, and the name of its document


@dataclass(frozen=True)
class Known:
    facts: Facts
    sentences: dict[str, list[str]]  # by number

    def values(self) -> Values:
        """What an entry's term is filled in with."""
        values = {name: str(self.facts.get(name, "")) for name in ("part_of_speech", "gender", "term_type")}
        for text, document in self._quotations(self.facts.get("contexts", ()))[:1]:
            values |= {"context": text, "context_source": document}
        return values

    def definitions(self) -> list[Quotation]:
        return self._quotations(self.facts.get("definitions", ()))

    def _quotations(self, numbers: Sequence[int]) -> list[Quotation]:
        found = (self.sentences[str(number)] for number in numbers)
        return [(" ".join(text.split()), document) for text, document in found if _is_sentence(text)]


def _is_sentence(text: str) -> bool:
    """Not half of one, an item of a list or a line in capitals. The index cannot tell, as it evens out letter case."""
    initial = text.lstrip("\"'«“‘„「『 ")[:1]
    return initial.isalpha() and not initial.islower() and sum(map(str.isupper, text)) < len(text) / 2


def known_of(project: Project, wordings: Sequence[Wording]) -> dict[Wording, Known]:
    """For those of the words that the current run has as units. The runs of release 1.0.0 know nothing."""
    are_sources = [language == project.source_language for language, _ in wordings]
    with connection.cursor() as cursor:
        cursor.execute(_QUERY, [project.pk, are_sources, [squash(text) for _, text in wordings]])
        return {wordings[place - 1]: Known(facts, sentences) for place, facts, sentences in cursor.fetchall()}


def values_of(project: Project, wordings: Sequence[Wording]) -> dict[Wording, Values]:
    return {wording: known.values() for wording, known in known_of(project, wordings).items()}
