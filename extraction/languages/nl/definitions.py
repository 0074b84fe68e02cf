"""How Dutch texts define a term."""

from extraction.languages.entries import DefinitionRules

_THE = "(?:(?:de|het|een) )?"
_QUOTE = "['\"‘“]?"
_ASIDE = r"['\"’”]?(?: ?\([^()]{1,40}\))?"  # often an acronym or a symbol
# These make a judgement, not a class of things.
_JUDGEMENT = r"(?:zeer|heel|erg|belangrijk|goed|beste|gro+t|eerste|enige|meest|probleem|van )"

RULES = DefinitionRules(
    patterns=(
        f"\\bonder {_THE}{_QUOTE}{{term}}{_ASIDE} (?:verstaan we|verstaat men|wordt .*verstaan)",
        f"^met {_THE}{_QUOTE}{{term}}{_ASIDE} (?:bedoelen we|wordt .*bedoeld)",
        f"^{_THE}(?:term )?{_QUOTE}{{term}}{_ASIDE} (?:wordt gedefinieerd als|betekent (?!dat)|houdt in)",
        f"^.{{25,}} (?:noemen we|noemt men|heet) {_THE}{_QUOTE}{{term}}{_ASIDE} ?[.,]",
        f"^.{{25,}} wordt (?:ook )?(?:wel )?{_THE}{_QUOTE}{{term}}{_ASIDE} genoemd",
        f"^{_THE}{_QUOTE}{{term}}{_ASIDE} is (?:een|de|het) (?!{_JUDGEMENT})(?:\\S+ ){{1,3}}"
        r"(?:die|dat|waar\w+|van|tussen) ",
    ),
    cue=r"verstaa|bedoel|gedefinieerd|betekent|houdt in|noem|heet|is (?:een|de|het)",
    dependent=r"^(?:dit|deze|dat|die|hij|zij|ze|maar|en|dus|ook|daar\w+|hier\w*)\b"
    r"|\b(?:figuur|tabel|hoofdstuk|hierboven|hieronder|volgende|ik|je|u)\b",
)
