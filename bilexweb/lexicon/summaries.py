"""Keeping each entry's Summary up to date. The caller holds the termbase's LEXICON lock."""

from collections.abc import Collection

from django.db import connection

Key = tuple[str, str]  # a term's language and key

# The subqueries are correlated, so that each is one step in an index whatever Postgres thinks of the tables' sizes.
_LIVE_HOLDERS = """
SELECT other.concept_id FROM lexicon_term other
WHERE (other.termbase_id, other.language, other.key) = (%(termbase)s, own.language, own.key)
  AND NOT (SELECT deleted FROM lexicon_concept WHERE id = other.concept_id)
"""
_SUMMARISE = f"""
INSERT INTO lexicon_summary (
  concept_id, termbase_id, deleted, heading, is_defined, subjects,
  languages, statuses, search, has_conflict, has_duplicate
)
SELECT id, termbase_id, deleted, heading, definition <> '' OR definitions <> '{{}}', concat(E'\\n', subject, E'\\n'),
  terms.*
FROM lexicon_concept concept, LATERAL (
  SELECT
    concat(E'\\n', string_agg(DISTINCT language, E'\\n') FILTER (WHERE status <> 'deprecated'), E'\\n'),
    concat(E'\\n', string_agg(DISTINCT status, E'\\n'), E'\\n'),
    concat(string_agg(search, E'\\n')),
    count(*) FILTER (WHERE status = 'preferred')
      > count(DISTINCT language || ' ' || variety) FILTER (WHERE status = 'preferred'),
    NOT concept.deleted
      AND bool_or(({_LIVE_HOLDERS} AND other.concept_id <> own.concept_id LIMIT 1) IS NOT NULL) IS TRUE
  FROM lexicon_term own WHERE concept_id = concept.id
) terms
WHERE id = ANY(%(ids)s::bigint[] || ARRAY(
  -- A term's other holder may have become a duplicate, or ceased to be one. If there are several, they all still are.
  SELECT ({_LIVE_HOLDERS} AND other.concept_id <> ALL(%(ids)s::bigint[]) LIMIT 1)
  FROM unnest(%(languages)s::text[], %(keys)s::text[]) AS own (language, key)
))
ON CONFLICT (concept_id) DO UPDATE SET
  (termbase_id, deleted, heading, is_defined, subjects, languages, statuses, search, has_conflict, has_duplicate) = (
    excluded.termbase_id, excluded.deleted, excluded.heading, excluded.is_defined, excluded.subjects,
    excluded.languages, excluded.statuses, excluded.search, excluded.has_conflict, excluded.has_duplicate
  )
"""


def summarise(termbase_id: int, ids: Collection[int], keys: Collection[Key] = ()) -> None:
    """Writes these concepts' summaries again. `keys` are those of their terms, before and after the change."""
    values = {"languages": [language for language, _ in keys], "keys": [key for _, key in keys]}
    with connection.cursor() as cursor:
        cursor.execute(_SUMMARISE, {"termbase": termbase_id, "ids": list(ids), **values})
