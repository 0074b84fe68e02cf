"""Warnings on the translations that the lexicon forbids or deprecates."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import connection
from django.utils.translation import gettext

from bilexweb.lexicon.models import ConceptTerm
from bilexweb.lexicon.usage import Deprecation, deprecated_targets
from bilexweb.projects.models import Project
from bilexweb.review.services import KeyedPair
from extraction.spelling import squash

_ANY_DEPRECATED = f"""
SELECT FROM {ConceptTerm._meta.db_table}
WHERE termbase_id = %s AND language = %s AND key = ANY(%s) AND status = %s LIMIT 1
"""


def mark_deprecated(project: Project, source: str, targets: Sequence[dict[str, Any]]) -> None:
    """Gives each target its `deprecated`: None, or the warning. Its `spellings`, if it has any, are taken out."""
    spellings: dict[str, list[str]] = {}
    for target in targets:
        spellings.setdefault(target["text"], []).extend(target.pop("spellings", ()))
    found = _deprecations(project, source, spellings)
    for target in targets:
        deprecation = found.get(target["text"])
        target["deprecated"] = deprecation and {"entry": deprecation.entry, "warning": _warning(deprecation)}


def are_deprecated(project: Project, pairs: Sequence[KeyedPair]) -> list[bool]:
    """For each pair, whether its translation carries a warning."""
    # One question for all finds the few that any entry rules out. Only for those does the source term matter.
    suspects = deprecated_targets(project, (form for one in pairs for form in _forms(one.target, one.target_keys)))

    def is_deprecated(one: KeyedPair) -> bool:
        is_suspect = any(form in suspects for form in _forms(one.target, one.target_keys))
        return is_suspect and bool(_deprecations(project, one.source, {one.target: one.target_keys}))

    return list(map(is_deprecated, pairs))


def _deprecations(project: Project, source: str, spellings: Mapping[str, Iterable[str]]) -> dict[str, Deprecation]:
    forms = {text: _forms(text, keys) for text, keys in spellings.items()}
    every_form = [form for of_text in forms.values() for form in of_text]
    if not _may_be_deprecated(project, every_form):
        return {}
    by_form = deprecated_targets(project, every_form, source)
    found: dict[str, Deprecation] = {}
    for text, of_text in forms.items():
        for deprecation in filter(None, map(by_form.get, of_text)):
            if deprecation.instead != text:  # an entry may rule out the plural, and recommend the singular
                found.setdefault(text, deprecation)
    return found


def _may_be_deprecated(project: Project, texts: Sequence[str]) -> bool:
    """Whether any entry deprecates one of the texts."""
    # Every opened term asks, and building this query with the ORM takes longer than answering it.
    keys = list(map(squash, texts))
    with connection.cursor() as cursor:
        cursor.execute(
            _ANY_DEPRECATED, [project.termbase_id, project.target_language, keys, ConceptTerm.Status.DEPRECATED.value]
        )
        return cursor.rowcount > 0


def _forms(text: str, keys: Iterable[str]) -> list[str]:
    """The text and its inflections. Not its own key: "email" may be ruled out where "e-mail" is not."""
    own = squash(text)
    return [text, *(key for key in keys if key != own)]


def _warning(deprecation: Deprecation) -> str:
    if deprecation.source:
        warning = gettext("The lexicon forbids or deprecates this for “{source}”.").format(source=deprecation.source)
    else:
        warning = gettext("The lexicon forbids or deprecates this.")
    if deprecation.instead:
        warning += " " + gettext("It has “{instead}” instead.").format(instead=deprecation.instead)
    return warning
