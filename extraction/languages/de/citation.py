"""How German terms are cited: in the nominative without an article, as in "elektrischer Strom"."""

from extraction.languages.base import words
from extraction.languages.entries import CitationRules

RULES = CitationRules(
    plural_nouns="(?:daten|kosten|unterlagen|leute|eltern|ferien|finanzen|einkünfte|medien|beschwerden)$",
    infinitive="(?:en|ln|rn)$",
    adjective_endings="e[nmrs]?$",
    nominative_endings={"m": "er", "f": "e", "n": "es", "plural": "e"},
    noun_endings="(?:e|en|(?<=[elr])n|e?s|ern?|e?ns|se[ns]?|nen)",
    genitive="s$",
    corrections=((r"(?<=[aiu]b)l$", "el"),),
    plural_markers=words("die diese der dieser den diesen"),
    same_in_plural="(?:er|el|en|lein)$|^ge.*e$",
    sure_gender="(?:ung|heit|keit|schaft|tät|ion|ik|enz|anz|ie|chen|lein|ment|ium|tor|ismus|ling)$",
)
