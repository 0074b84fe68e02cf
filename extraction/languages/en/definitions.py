"""How English texts define a term."""

from extraction.languages.entries import DefinitionRules

_THE = "(?:(?:the|an?) )?"
_OPENING = f"^(?:[^,]{{1,45}}, )?{_THE}['\"‘“]?"
_ASIDE = r"['\"’”]?(?: ?\([^()]{1,40}\)|, or [^,]{1,40})?,?"  # often an acronym or a synonym
# These start a judgement, not a class of things.
_JUDGEMENT = (
    "(?:very|most|more|less|least|good|bad|great|excellent|major|main|key|important|essential|crucial|critical|serious"
    r"|significant|common|useful|new|only|same|first|next|last|little|bit|lot|few|big|real|problem|must|one|\w+est)\b"
)

RULES = DefinitionRules(
    patterns=(
        f"(?:^|, |\\bthe |\\ban? |['\"‘“]){{term}}{_ASIDE} (?:is|are|can be|may be) (?:\\w+ly )?defined as ",
        f"{_OPENING}{{term}}{_ASIDE} (?:shall mean|means|refers? to|denotes?|is understood (?:as|to)) (?!that)",
        f"\\bthe (?:term|word|expression) ['\"‘“]?{{term}}{_ASIDE} (?:means|refers to|denotes|describes|covers) ",
        f"^.{{25,}} (?:is|are) (?:\\w+ )?(?:called|known as|termed|referred to as) "
        f"{_THE}['\"‘“]?{{term}}{_ASIDE} ?[.,]",
        f"{_OPENING}{{term}}{_ASIDE} is (?:an?|the) (?!{_JUDGEMENT})(?:\\S+ ){{1,4}}"
        "(?:that|which|where|in which|whose|used|of|between|at which|by which|performed|designed|characteri[sz]ed) ",
        f"{_OPENING}{{term}}{_ASIDE} (?:consists in|is when|occurs when) ",
    ),
    cue=r" (?:is (?:an?|the|when|understood)|defined|means?|refer|denote|describes|covers|called|known"
    "|termed|consists|occurs)",
    dependent=r"^(?:this|these|that|those|it|they|he|she|such|its|their|but|and|so|however|thus|therefore|then|also)\b"
    r"|\b(?:fig|figure|table|section|chapter|equation|above|below|following|i|we|you|your)\b",
)
