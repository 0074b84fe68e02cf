"""What the documents offer for an entry beyond its filled values: acronyms, long forms, spellings and definitions."""

from typing import TypedDict

from django.contrib.auth.models import User
from django.db import transaction

from bilexweb.common.api import Conflict
from bilexweb.lexicon import filling, pairs
from bilexweb.lexicon.content import clean_text, normalised
from bilexweb.lexicon.services import Action, write
from bilexweb.projects.models import Project
from bilexweb.projects.services import lock_termbase
from bilexweb.review.terms import keys_of_term
from bilexweb.runs.results.facts import known_of, values_of
from extraction.formats.termbases.entries import Entry, EntryTerm

_DEFINITION_SOURCE = "definition source"  # the field that TBX has with a definition
_MOST_DEFINITIONS = 2


class Offer(TypedDict):
    language: str
    kind: str  # "definition", or the term type of a synonym
    text: str
    document: str  # of a definition
    taken: bool  # the pair's entry has it


def offers_for(project: Project, source: str, target: str) -> list[Offer]:
    """Synonyms first. Either text may be empty. No definition is offered where a person has written one."""
    home = pairs.home_of(project, source, target, keys_of_term(project, source))
    entry = home[1] if home else Entry()
    wordings = [(project.source_language, source), (project.target_language, target)]
    synonyms: list[Offer] = []
    definitions: list[Offer] = []
    for (language, own), known in known_of(project, wordings).items():
        for text, kind in known.facts.get("synonyms", ()):
            if not pairs.same_spelling(text, own):
                is_taken = _term(entry, language, text) is not None
                synonyms.append(Offer(language=language, kind=kind, text=text, document="", taken=is_taken))
        written = entry.definitions.get(language, "")
        quoted = {clean_text(text): document for text, document in known.definitions()[:_MOST_DEFINITIONS]}
        for text, document in quoted.items() if not written or written in quoted else ():
            offer = Offer(language=language, kind="definition", text=text, document=document, taken=text == written)
            definitions.append(offer)
    return synonyms + definitions


def _term(entry: Entry, language: str, text: str) -> EntryTerm | None:
    return next((term for term in entry.terms_in(language) if pairs.same_spelling(term.text, text)), None)


@transaction.atomic
def take(project: Project, user: User, source: str, target: str, language: str, text: str, taken: bool) -> None:
    """Puts an offer into the entry of an accepted pair, or takes it out again."""
    lock_termbase(project)
    home = pairs.home_of(project, source, target, keys_of_term(project, source))
    found = (one for one in offers_for(project, source, target) if (one["language"], one["text"]) == (language, text))
    offer = next(found, None)
    if home is None or offer is None:
        raise Conflict("This is no longer on offer, as the entry or the documents have changed.")
    if offer["taken"] == taken:
        return
    concept, entry, ours = home
    if offer["kind"] == "definition":
        entry.definitions[language] = text if taken else ""
        entry.language_fields.setdefault(language, {})[_DEFINITION_SOURCE] = offer["document"] if taken else ""
    elif taken:
        accepted = _term(entry, project.target_language, target) if target else ours
        entry.terms.append(_synonym(project, offer, accepted))
    else:
        _take_out(entry, _term(entry, language, text))
    write([(concept, normalised(entry, project.termbase.first_languages))], user, Action.REVIEWED)


def _synonym(project: Project, offer: Offer, accepted: EntryTerm | None) -> EntryTerm:
    """It stands on the same acceptances as the translation or the kept term, and so leaves with it."""
    term = EntryTerm(offer["language"], offer["text"], "admitted", term_type=offer["kind"])
    term.claims = list(accepted.claims) if accepted else []
    wording = term.language, term.text
    values = dict(values_of(project, [wording]).get(wording, {}))
    if offer["kind"] == "variant":
        values.pop("context", None)  # which would be in the other spelling
    filling.fill(term, values, term.claims[0] if term.claims else filling.NO_CLAIM)
    return term


def _take_out(entry: Entry, term: EntryTerm | None) -> None:
    assert term
    has_own_text = term.note or term.fields or (term.context and "context" not in term.filled)
    if has_own_text or term.status != "admitted":
        raise Conflict("Someone has edited this term. Remove it in the lexicon.")
    entry.terms.remove(term)
