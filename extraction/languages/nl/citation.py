"""How Dutch terms are cited: without an article, as in "elektrische stroom" and "elektrisch vermogen"."""

from extraction.languages.base import words
from extraction.languages.entries import CitationRules

RULES = CitationRules(
    plural_nouns="(?:gegevens|kosten|financiën|hersenen|media|inkomsten|goederen|werkzaamheden|middelen|rechten)$",
    infinitive="(?:en|aan|oen|ijn)$",
    from_lemmas=True,
    plural_markers=words("de deze"),
    sure_gender="(?:ing|heid|tie|iteit|tje|isme|ment|ium)$",
)
