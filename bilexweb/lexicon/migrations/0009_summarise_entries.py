"""The summaries of the entries that are already there."""

from django.db import migrations

SUMMARISE = r"""
WITH shared AS (
  SELECT unnest(array_agg(concept_id)) AS id
  FROM lexicon_term term JOIN lexicon_concept concept ON concept.id = concept_id AND NOT deleted
  GROUP BY term.termbase_id, language, key HAVING min(concept_id) < max(concept_id)
)
INSERT INTO lexicon_summary (
  concept_id, termbase_id, deleted, heading, is_defined, subjects,
  languages, statuses, search, has_conflict, has_duplicate
)
SELECT concept.id, concept.termbase_id, deleted, heading, definition <> '' OR definitions <> '{}',
  concat(E'\n', subject, E'\n'),
  concat(E'\n', string_agg(DISTINCT language, E'\n') FILTER (WHERE status <> 'deprecated'), E'\n'),
  concat(E'\n', string_agg(DISTINCT status, E'\n'), E'\n'),
  concat(string_agg(search, E'\n')),
  count(*) FILTER (WHERE status = 'preferred')
    > count(DISTINCT language || ' ' || variety) FILTER (WHERE status = 'preferred'),
  bool_or(duplicate.id IS NOT NULL)
FROM lexicon_concept concept
  LEFT JOIN lexicon_term ON concept_id = concept.id
  LEFT JOIN (SELECT DISTINCT id FROM shared) duplicate ON duplicate.id = concept.id
GROUP BY concept.id
"""


class Migration(migrations.Migration):
    dependencies = [("lexicon", "0008_summary")]
    operations = [migrations.RunSQL([SUMMARISE], ["DELETE FROM lexicon_summary"])]
