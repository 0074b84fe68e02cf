"""Which languages a termbase has, and which of them a page, a route or a file is about."""

from collections.abc import Sequence

from django.db import connection

from bilexweb.lexicon.models import ConceptTerm
from bilexweb.projects.models import Project, Termbase

# One step in the index for each language, where DISTINCT would read every term.
_LANGUAGES = f"""
WITH RECURSIVE found (code) AS (
  SELECT ''::varchar
  UNION ALL
  SELECT (
    SELECT language::varchar FROM {ConceptTerm._meta.db_table}
    WHERE termbase_id = %s AND language > code ORDER BY language LIMIT 1
  ) FROM found WHERE code IS NOT NULL
) SELECT code FROM found WHERE code <> ''
"""


def termbase_of(owner: Project | Termbase) -> Termbase:
    """The termbase itself, or the one that the project feeds."""
    return owner.termbase if isinstance(owner, Project) else owner


def languages_of(owner: Project | Termbase) -> list[str]:
    """A project's languages; or a termbase's first languages, and then all others that a term is in."""
    if isinstance(owner, Project):
        return owner.codes
    with connection.cursor() as cursor:
        cursor.execute(_LANGUAGES, [owner.pk])
        return list(dict.fromkeys([*owner.first_languages, *(code for (code,) in cursor)]))


def sole_pair(termbase: Termbase) -> list[str]:
    """The languages of the project that the termbase was made for, while no other feeds it. Otherwise none."""
    projects = list(termbase.projects.all()[:2])
    return languages_of(projects[0]) if len(projects) == 1 and projects[0].owns_termbase else []


def lead_with(termbase: Termbase, languages: Sequence[str]) -> None:
    """Makes these the first languages of a termbase that has none yet. The caller holds its LEXICON lock."""
    if not termbase.first_languages:
        termbase.refresh_from_db(fields=["first_languages"])
        termbase.first_languages = termbase.first_languages or list(dict.fromkeys(languages))
        termbase.save(update_fields=["first_languages"])
