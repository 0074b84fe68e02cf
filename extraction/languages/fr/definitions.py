"""How French texts define a term."""

from extraction.languages.entries import DefinitionRules

_THE = "(?:(?:le|la|les|une?) |l')?"
_QUOTE = '(?:[«"“] ?)?'
_OPENING = f"^(?:[^,]{{1,45}}, )?{_THE}{_QUOTE}"
_ASIDE = r'(?: ?[»"”])?(?: ?\([^()]{1,40}\)|, ou [^,]{1,40})?,?'  # often an acronym or a synonym
# These make a judgement, not a class of things.
_JUDGEMENT = (
    "(?:très|plus|moins|peu|bon|bonne|meilleure?|mauvaise?|grande?|majeure?|principale?|importante?|clé|difficile"
    r"|essentiel(?:le)?|excellente?|même|seule?|premi(?:er|ère)|problème|priorité|des|base)\b"
)

RULES = DefinitionRules(
    patterns=(
        f"\\bon (?:appelle|nomme|entend par|désigne par|définit) {_THE}{_QUOTE}{{term}}{_ASIDE} (?:l|un|tout|comme|ce)",
        f"\\bpar {_QUOTE}{{term}}{_ASIDE} (?:on entend|il faut entendre)",
        f"{_OPENING}{{term}}{_ASIDE} (?:(?:est|sont|peut être) définie?s?|se définit) comme ",
        f"{_OPENING}{{term}}{_ASIDE} (?:désigne(?:nt)?|s'entend|consiste (?:à|en)) ",
        f"\\b(?:terme|expression|mot) {_QUOTE}{{term}}{_ASIDE} (?:désigne|signifie|s'entend|recouvre) ",
        f"^.{{25,}} (?:(?:est|sont) (?:appelé|nommé|dénommé)e?s?|s'appelle|qu'on appelle|l'on appelle) "
        f"{_THE}{_QUOTE}{{term}}{_ASIDE} ?[.,]",
        f"{_OPENING}{{term}}{_ASIDE} (?:c')?est (?:une? |l[ea] |l')(?!(?:\\S+ ){{0,2}}{_JUDGEMENT})(?:\\S+ ){{1,4}}"
        "(?:qui |que |dont |où |dans l|par l|de |du |d'|entre |à |permettant|utilisée? |destinée? "
        "|(?:défini|caractérisé)e? par)",
    ),
    cue=r"est (?:un|l[ea'])|appel|nomm|entend|désign|défini|consiste|signifie|recouvre",
    dependent=r"^(?:ce|cet|cette|ces|cela|ceci|c'|ils?|elles?|son|sa|ses|leurs?|mais|et|ainsi|donc|puis|enfin)\b"
    r"|\b(?:fig|figure|tableau|section|chapitre|équation|ci-dessus|ci-dessous|suivante?s?|je|nous|vous|votre)\b",
)
