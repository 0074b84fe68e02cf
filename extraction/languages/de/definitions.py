"""How German texts define a term."""

from extraction.languages.entries import DefinitionRules

_THE = "(?:(?:der|die|das|dem|den|eine?[mnr]?) )?"
_QUOTE = '[„"»]?'
_ASIDE = r'[“"«]?(?: ?\([^()]{1,40}\))?'  # often an acronym or a symbol
# These make a judgement, not a class of things.
_JUDGEMENT = r"(?:sehr|wichtig|wesentlich|gut|beste|groß|größ|entscheidend|zentral|weiter|erste|einzig|problem|der )"

RULES = DefinitionRules(
    patterns=(
        f"\\bunter {_THE}(?:begriff )?{_QUOTE}{{term}}{_ASIDE} (?:versteht man|(?:wird|werden|ist|sind) .* verst[ae])",
        f"^als {_QUOTE}{{term}}{_ASIDE} (?:bezeichnet man|gilt|gelten|(?:wird|werden) .* (?:bezeichnet|definiert))",
        f"^{_THE}(?:begriff )?{_QUOTE}{{term}}{_ASIDE} (?:bezeichnet |(?:ist|wird) (?:definiert als|als .* definiert))",
        f"^.{{25,}} als {_QUOTE}{{term}}{_ASIDE} bezeichnet\\b",
        f"^.{{25,}} nennt man {_THE}{_QUOTE}{{term}}{_ASIDE} ?[.,]",
        f"^{_THE}{_QUOTE}{{term}}{_ASIDE} (?:ist (?:eine?|der|die|das)|sind) (?!{_JUDGEMENT})"
        r"(?:(?:\S+ ){0,2}\S+, (?:\w+ )?(?:der|die|das|dem|deren|dessen|welche[rs]?) |(?:maß|verhältnis|quotient) )",
    ),
    cue=r"verst[ae]|bezeichnet|definiert|gilt|gelten|nennt|ist (?:ein|d)|sind",
    dependent=r"^(?:dies\w*|er|sie|es|da(?:bei|mit|zu|her|durch|für)|hier\w*|aber|und|somit|also|auch)\b"
    r"|\b(?:abb|abbildung|bild|tabelle|kapitel|gleichung|oben|unten|folgende\w*|ich|wir)\b",
)
