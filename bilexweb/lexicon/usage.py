"""What the lexicon says to the rest of the application: which pairs to use, and which terms not to."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from operator import itemgetter
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.projects.models import Project
from extraction.formats.termbases.entries import Entry, EntryTerm, best_first
from extraction.spelling import lower, squash


@dataclass(frozen=True)
class Deprecation:
    entry: int  # the id of the entry that rules the term out
    source: str  # that entry's source term, if it has one
    instead: str  # its best translation that is not ruled out, if there is one


def entered_pairs(project: Project, accepted: Collection[tuple[str, str]] = ()) -> Iterator[tuple[str, str]]:
    """The termbase's pairs in the project's languages, without deprecated terms.

    An entry that only review has made is left out if it has one of the project's own `accepted` pairs.
    """
    terms = _usable_terms(project).filter(language__in=project.languages)
    for rows in _by_entry(terms.values_list("concept", "language", "text", "claims")):
        sides = (dict.fromkeys(text for _, code, text, _ in rows if code == side) for side in project.languages)
        pairs = [(source, target) for source, target in product(*sides)]
        if not all(claims for *_, claims in rows) or not any(pair in accepted for pair in pairs):
            yield from pairs


def equivalents(project: Project) -> Iterator[list[str]]:
    """A source term, a third language and a term in it, for each entry that still lacks the target language."""
    if not project.target_language:
        return
    targets = _usable_terms(project).filter(concept=OuterRef("concept"), language=project.target_language)
    for rows in _by_entry(_usable_terms(project).exclude(Exists(targets)).values_list("concept", "language", "text")):
        sources = [text for _, language, text in rows if language == project.source_language]
        others = [(language, text) for _, language, text in rows if language != project.source_language]
        yield from ([source, *other] for source, other in product(sources, others))


def _usable_terms(project: Project) -> QuerySet[ConceptTerm]:
    terms = ConceptTerm.objects.filter(termbase=project.termbase_id, concept__deleted=False)
    return terms.exclude(status="deprecated").order_by("concept", "id")


def _by_entry(rows: Iterable[Any]) -> Iterator[list[Any]]:
    """The rows, which start with their concept's id and are in its order, as one list for each entry."""
    return (list(group) for _, group in groupby(rows, itemgetter(0)))


def deprecated_targets(project: Project, texts: Iterable[str], source: str = "") -> dict[str, Deprecation]:
    """Those of these target texts that the lexicon forbids or deprecates. One query, unless some are.

    If an entry of `source` has the text, it decides: "consumption" is ruled out for "tuberculose", and still right for
    "consommation". Otherwise any entry that rules it out counts.
    """
    texts = list(texts)
    entries = _entries_around_deprecated(project, [project.target_language], list(map(squash, texts)))
    found = {}
    for text in texts:
        holders = entries.get((project.target_language, squash(text)), {})
        own = {number: entry for number, entry in holders.items() if _closest(entry, project.source_language, source)}
        ruling_out = [n for n, entry in (own or holders).items() if _rules_out(entry, project.target_language, text)]
        if ruling_out and len(ruling_out) >= len(own):
            entry = holders[ruling_out[0]]
            sources = best_first(entry.terms_in(project.source_language))
            allowed = [term for term in best_first(entry.terms_in(project.target_language)) if not term.is_deprecated]
            found[text] = Deprecation(
                ruling_out[0], sources[0].text if sources else "", allowed[0].text if allowed else ""
            )
    return found


def without_deprecated(project: Project, pairs: Sequence[list[str]]) -> list[list[str]]:
    """The pairs, less those that the lexicon holds only with a forbidden or deprecated term on either side."""
    source_language, target_language = project.languages
    entries = _entries_around_deprecated(project, project.languages, None)

    def is_ruled_out(source: str, target: str) -> bool:
        holders = entries.get((source_language, squash(source)), {}) | entries.get(
            (target_language, squash(target)), {}
        )
        verdicts = [
            _rules_out(entry, source_language, source) or _rules_out(entry, target_language, target)
            for entry in holders.values()
            if _closest(entry, source_language, source) and _closest(entry, target_language, target)
        ]
        return bool(verdicts) and all(verdicts)

    return [pair for pair in pairs if not entries or not is_ruled_out(*pair)]


def _entries_around_deprecated(
    project: Project, languages: Sequence[str], keys: list[str] | None
) -> dict[tuple[str, str], dict[int, Entry]]:
    """For the language and key of each deprecated term (among `keys`, if given): the entries that hold it, by id."""
    terms = ConceptTerm.objects.filter(
        termbase=project.termbase_id, language__in=languages, concept__deleted=False
    ).order_by()
    deprecated = (terms if keys is None else terms.filter(key__in=keys)).filter(status="deprecated")
    wanted = set(deprecated.values_list("language", "key"))
    if not wanted:
        return {}
    holding = terms.filter(key__in={key for _, key in wanted}).values("concept")
    found: dict[tuple[str, str], dict[int, Entry]] = {}
    for concept in Concept.objects.filter(pk__in=holding).order_by("id").prefetch_related("terms"):
        entry = concept.entry()
        for key in wanted.intersection((term.language, term.key) for term in concept.terms.all()):
            found.setdefault(key, {})[concept.pk] = entry
    return found


def _closest(entry: Entry, language: str, text: str) -> list[EntryTerm]:
    """The entry's terms that are spelled most like the text, since it may deprecate "e-mail" and prefer "email"."""
    for fold in (str, lower, squash):
        if terms := [term for term in entry.terms_in(language) if fold(term.text) == fold(text)]:
            return terms
    return []


def _rules_out(entry: Entry, language: str, text: str) -> bool:
    terms = _closest(entry, language, text)
    return bool(terms) and all(term.is_deprecated for term in terms)
