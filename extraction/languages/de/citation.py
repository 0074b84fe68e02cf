"""How German terms are cited: in the nominative without an article, as in "elektrischer Strom"."""

from extraction.languages.base import pairs, words
from extraction.languages.entries import CitationRules

RULES = CitationRules(
    plural_nouns="(?:daten|kosten|unterlagen|leute|eltern|ferien|finanzen|einkünfte|medien|beschwerden)$",
    infinitive="(?:en|ln|rn)$",
    adjective_endings="e[nmrs]?$",
    nominative_endings={"m": "er", "f": "e", "n": "es", "plural": "e"},
    noun_endings="(?:e|en|(?<=[elr])n|e?s|ern?|e?ns|se[ns]?|nen)",
    genitive="s$",
    corrections=((r"(?<=[aiu]b)l$", "el"),),
    gender_markers=dict(
        pairs("""
            das>n dieses>mn eine>f die>f diese>f zur>f einer>f einen>m den>m diesen>m der>mf dieser>mf ein>mn
            dem>mn des>mn einem>mn eines>mn diesem>mn im>mn am>mn vom>mn zum>mn beim>mn ins>n
        """)
    ),
    plural_markers=words("die diese der dieser den diesen"),
    same_in_plural="(?:er|el|en|lein)$|^ge.*e$",
    sure_gender="(?:ung|heit|keit|schaft|tät|ion|ik|enz|anz|ie|chen|lein|ment|ium|tor|ismus|ling)$",
)
