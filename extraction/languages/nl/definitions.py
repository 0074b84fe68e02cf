"""How Dutch texts define a term."""

from extraction.languages.entries import DefinitionRules

_THE = "(?:(?:de|het|een) )?"
_QUOTE = "[\"'“„]?"
_ASIDE = r"[\"'”]?(?: ?\([^()]{1,40}\))?"  # often an acronym or a symbol
# These make a judgement, not a class of things.
_JUDGEMENT = r"(?:zeer|heel|erg|belangrijk|essenti|goed|beste|groot|grote|eerste|enige|ander|probleem|van |must)"

RULES = DefinitionRules(
    patterns=(
        f"\\bonder {_THE}(?:begrip |term )?{_QUOTE}{{term}}{_ASIDE} (?:verstaa[nt]|wordt .*verstaan)",
        f"^met {_THE}(?:begrip |term )?{_QUOTE}{{term}}{_ASIDE} (?:bedoel(?:en|t)|(?:wordt|worden) .*bedoeld)",
        f"^{_THE}(?:begrip |term )?{_QUOTE}{{term}}{_ASIDE} "
        "(?:betekent|houdt in|wil zeggen|(?:is|wordt|worden) .*(?:gedefinieerd|omschreven) als)",
        f"^(?:we spreken|men spreekt|er is sprake) van {_THE}{_QUOTE}{{term}}{_ASIDE} (?:als|wanneer|indien) ",
        f"^.{{25,}} (?:noemt men|noemen we|heet) (?:ook wel |ook )?{_THE}{_QUOTE}{{term}}{_ASIDE} ?[.,]",
        f"^.{{25,}} (?:wordt|worden) (?:ook wel |ook )?{_THE}{_QUOTE}{{term}}{_ASIDE} genoemd\\b",
        f"^{_THE}{_QUOTE}{{term}}{_ASIDE} (?:is (?:een|de|het)|zijn) (?!{_JUDGEMENT})"
        r"(?:(?:\S+ ){1,4}(?:die|dat|waar(?:bij|in|mee|op|door)) |(?:maat|verhouding) )",
    ),
    cue=r"verstaa|bedoel|betekent|houdt in|zeggen|gedefinieerd|omschreven|spre|sprake|noem|heet|is (?:een|de|het)|zijn",
    dependent=r"^(?:dit|dat|deze|die|hij|zij|ze|daar\w+|hier\w*|maar|en|dus|ook)\b"
    r"|\b(?:fig|figuur|afbeelding|tabel|hoofdstuk|vergelijking|hierboven|hieronder|volgende|ik)\b",
)
