"""How English terms are cited."""

from extraction.languages.base import words
from extraction.languages.entries import CitationRules

_PLURAL_NOUNS = """
    affairs arms arrears assets belongings contents customs damages earnings goods grounds headquarters
    interests liabilities media odds outskirts premises proceedings proceeds relations remains resources rights savings
    supplies surroundings thanks works
"""

RULES = CitationRules(
    plural_nouns=f"^(?:{'|'.join(_PLURAL_NOUNS.split())})$",
    invariable="(?:[aiou]s|ics|ites)$",
    singular_markers=words("a an each every"),
    infinitive=".",
)
