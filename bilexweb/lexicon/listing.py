"""Finding a termbase's entries by the list's filters, and loading many of them quickly."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from bilexweb.lexicon.models import CONCEPT_FIELDS, TERM_FIELDS, Summary
from bilexweb.projects.models import Termbase
from extraction.spelling import search_key

Loaded = dict[str, Any]  # an entry as plain data: its `id`, `terms`, content, version and flags

SHOWN_OF_TERM = [name for name in TERM_FIELDS if name != "claims"]
_ORDER = ("heading", "concept_id")
_FEW = 1000
_MOST_SUBJECTS = 2000
# Postgres writes the JSON. Making a model of each term would take several times as long as all the rest of a request.
_LOAD = f"""
SELECT json_agg(entry ORDER BY array_position(%(ids)s::bigint[], id))::text FROM (
  SELECT id, {", ".join(CONCEPT_FIELDS)}, concept.deleted, version, has_duplicate, has_conflict, (
    SELECT json_agg(term) FROM (
      SELECT {", ".join(SHOWN_OF_TERM)} FROM lexicon_term WHERE concept_id = concept.id ORDER BY id
    ) term
  ) AS terms
  FROM lexicon_concept concept JOIN lexicon_summary ON concept_id = id
  WHERE id = ANY(%(ids)s::bigint[]) AND concept_id = ANY(%(ids)s::bigint[])
) entry
"""
# One step in the index for each different value, where DISTINCT would read every entry.
_SUBJECTS = f"""
WITH RECURSIVE found (digest, subjects) AS (
  SELECT '', ''
  UNION ALL
  SELECT next.* FROM found, LATERAL (
    SELECT md5(subjects), subjects FROM lexicon_summary
    WHERE termbase_id = %s AND NOT deleted AND md5(subjects) > found.digest ORDER BY 1 LIMIT 1
  ) next
) SELECT subjects FROM found LIMIT {_MOST_SUBJECTS}
"""


def matching(
    termbase: Termbase,
    search: str = "",
    status: str = "",
    subject: str = "",
    flag: str = "",
    missing: Iterable[str] = (),
) -> QuerySet[Summary, int]:
    """The ids of the entries that pass these filters, in the list's order.

    `flag` is "duplicate", "conflict" or "deleted". `missing` holds language codes, or "definition".
    """
    found = Summary.objects.filter(termbase=termbase, deleted=flag == "deleted")
    if search:
        found = found.filter(search__contains=search_key(search))
    if status:
        found = found.filter(statuses__contains=f"\n{status}\n")
    if subject:
        found = found.filter(subjects__contains=f"\n{subject}\n")
    if flag in ("duplicate", "conflict"):
        found = found.filter(**{f"has_{flag}": True})
    for name in missing:
        found = (
            found.exclude(is_defined=True) if name == "definition" else found.exclude(languages__contains=f"\n{name}\n")
        )
    return found.order_by(*_ORDER).values_list("concept_id", flat=True)


def for_paging(ids: QuerySet[Summary, int]) -> Any:
    """The same ids for a paginator: as a list if they are few.

    Counting them reads every summary once. To fill a page with rare ones, Postgres would read them all again, and in
    the list's order, which is several times slower.
    """
    few = list(ids.order_by()[: _FEW + 1])
    if len(few) > _FEW:
        return ids
    return list(Summary.objects.filter(pk__in=few).order_by(*_ORDER).values_list("concept_id", flat=True))


def load(ids: Sequence[int]) -> list[Loaded]:
    """Those of these entries that exist, in this order."""
    with connection.cursor() as cursor:
        cursor.execute(_LOAD, {"ids": list(ids)})
        return list(json.loads(cursor.fetchone()[0] or "[]"))


def subjects_of(termbase: Termbase) -> list[str]:
    """Each subject field that some entry has, in alphabetical order. Of thousands, only some."""
    with connection.cursor() as cursor:
        cursor.execute(_SUBJECTS, [termbase.pk])
        return sorted({line for (text,) in cursor for line in text.splitlines() if line}, key=search_key)
