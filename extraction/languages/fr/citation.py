"""How French terms are cited."""

from extraction.languages.base import words
from extraction.languages.entries import CitationRules

_PLURAL_NOUNS = """
    affaires alentours archives arrhes coordonnées données droits eaux entrailles environs finances fiançailles
    frais honoraires intérêts mathématiques mœurs obsèques ordures pourparlers ressources travaux vacances vivres
"""

RULES = CitationRules(
    plural_nouns=f"^(?:{'|'.join(_PLURAL_NOUNS.split())})$",
    invariable="(?:[aiouè]s|eux)$",
    singular_markers=words("le la l' un une du au ce cet cette son sa chaque"),
    infinitive="(?:er|ir|re)$",
    corrections=((r"^(nouve|be)au (?=[aeiouéè])", r"\1l "), (r"^vieux (?=[aeiouéè])", "vieil ")),
    sure_gender="(?:[tsx]ion|aison|ité|isme|[ae]nce|ure|ie|ette|[ei]lle|ase|ude|esse|[^ao]ine|age|mètre|gramme|[oô]me"
    "|scope|cyte|oir|[^ernsxé])$",
)
