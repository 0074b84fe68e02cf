"""Which entry of the lexicon, if any, each entry of a file is."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from django.db.models import QuerySet

from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.lexicon.stamps import own_id
from extraction.formats.glossaries.rows import seem_homographs
from extraction.formats.termbases.entries import Entry
from extraction.formats.termbases.entry_merging import OTHER_ID
from extraction.languages.pair import LanguagePair
from extraction.spelling import squash

Key = tuple[str, str]  # language, squashed text

_MOST_HOLDERS = 200  # of one term, that an entry is compared with


class _Closeness(NamedTuple):
    """In order of weight."""

    has_id_and_pair: bool
    has_pair_and_agrees: bool
    has_id: bool
    has_pair: bool
    shared_spellings: int
    shared_descriptions: int


def is_identified(concept: Concept, identifier: str) -> bool:
    """Whether a file that gives this identifier means this concept, as it was imported or as Bilex exports it."""
    return bool(identifier) and identifier in (concept.identifier, own_id(concept.pk))


def match(
    among: QuerySet[Concept], languages: LanguagePair, entries: list[Entry], lists_pairs: bool
) -> list[Concept | None]:
    """For each of a file's entries, the concept that it is, or None.

    An entry is the concept that has its identifier and one of its terms, or else one that has its pair of terms.
    Two entries of a file are two concepts, so the closer one gets it. But if the file only `lists_pairs`, a row without
    an identifier also joins the concept of its source term, unless they seem to be homographs.
    An entry in a language that is new to a concept joins it too, if no other concept fits as well.
    """
    keys = [{(term.language, squash(term.text)) for term in entry.terms} for entry in entries]
    holders = _holders(among, set().union(*keys))
    ids = {number for numbers in holders.values() for number in numbers[:_MOST_HOLDERS]}
    concepts = Concept.objects.prefetch_related("terms").in_bulk(ids)
    # No lock is held, so an undo may have removed a concept between these queries.
    contents = {number: own for number, concept in concepts.items() if (own := concept.entry()).terms}
    by_identifier = defaultdict(list)
    for number, concept in concepts.items():
        for identifier in (concept.identifier, own_id(number), *concept.fields.get(OTHER_ID, "").split("\n")):
            by_identifier[identifier].append(number)

    options = []
    for place, entry in enumerate(entries):
        identified = by_identifier.get(entry.identifier, []) if entry.identifier else []
        is_row = lists_pairs and not entry.identifier
        sharing = {number for key in keys[place] for number in holders.get(key, [])[:_MOST_HOLDERS]}
        gaining = _gaining_a_language(entry, {number: contents[number] for number in sharing if number in contents})
        for number in filter(contents.__contains__, sharing):
            closeness = _closeness(languages, entry, keys[place], contents[number], number in identified)
            joins = is_row and _shares_source(languages, entry, contents[number])
            if len(gaining) > 1 and number in gaining and contents[number].languages - entry.languages:
                joins = False  # which of the homographs it translates is for a person to say
            if closeness.has_id or closeness.has_pair or joins or gaining == [number]:
                was_merged = closeness.has_id and not is_identified(concepts[number], entry.identifier)
                may_share = was_merged or joins or (is_row and closeness.has_pair_and_agrees)
                options.append((closeness, -place, -number, may_share, was_merged))

    found: list[Concept | None] = [None] * len(entries)
    taken = set()
    for _, minus_place, minus_number, may_share, was_merged in sorted(options, reverse=True):
        place, number = -minus_place, -minus_number  # so that of equals, the first is taken
        if found[place] is None and (may_share or number not in taken):
            found[place] = concepts[number]
            if not was_merged:
                taken.add(number)
    return found


def _gaining_a_language(entry: Entry, sharing: dict[int, Entry]) -> list[int]:
    """Those of the concepts to which the entry brings a language, and that have its term in each language of both."""
    agreeing, described_otherwise = [], []
    for number, own in sharing.items():
        shared = {term.spelling for term in entry.terms} & {term.spelling for term in own.terms}
        if (
            entry.languages <= own.languages
            or not shared
            or {code for code, _ in shared} != entry.languages & own.languages
        ):
            continue
        if not seem_homographs(entry, own):
            agreeing.append(number)
        elif own.languages - entry.languages and not seem_homographs(
            replace(entry, definition="", definitions={}), own
        ):
            described_otherwise.append(number)  # the glossaries of two languages seldom word a definition alike
    return agreeing or described_otherwise


def _holders(among: QuerySet[Concept], wanted: set[Key]) -> dict[Key, list[int]]:
    holders = defaultdict(list)
    terms = ConceptTerm.objects.filter(concept__in=among.filter(deleted=False)).order_by("concept_id")
    for language, key, concept in terms.values_list("language", "key", "concept").iterator(10_000):
        if (language, key) in wanted:
            holders[language, key].append(concept)
    return holders


def _closeness(languages: LanguagePair, entry: Entry, keys: set[Key], own: Entry, has_id: bool) -> _Closeness:
    spellings = {term.spelling for term in entry.terms} & {term.spelling for term in own.terms}
    present = {term.language for term in entry.terms}
    needed = present & set(languages) or present
    # One term is no evidence unless it is spelled alike: "PA" may be something else than "Pa".
    shared = keys & {(term.language, squash(term.text)) for term in own.terms} if len(needed) > 1 else spellings
    has_pair = needed <= {language for language, _ in shared}
    agrees = not seem_homographs(entry, own)
    descriptions = (entry.subject == own.subject) + (entry.definition == own.definition) + (entry.note == own.note)
    descriptions += entry.definitions == own.definitions
    return _Closeness(has_id and has_pair, has_pair and agrees, has_id, has_pair, len(spellings), descriptions)


def _shares_source(languages: LanguagePair, entry: Entry, own: Entry) -> bool:
    ours, theirs = ({term.spelling for term in one.terms_in(languages.source)} for one in (entry, own))
    return bool(ours & theirs) and not seem_homographs(entry, own)
