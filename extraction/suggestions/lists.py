"""A list of suggested translations. Unlike a dictionary's pairs, none is ever taken to be right."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

MOST_SUGGESTIONS = 10  # for one term, from one list


@dataclass(frozen=True)
class SuggestionList:
    """The translations that one file or model suggests for source terms."""

    name: str  # of its file or model
    targets: Mapping[str, Sequence[str]]  # by source text, best first
    # The corpus's candidates that a model saw before it answered, by source text. To repeat them proves little.
    shown: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @classmethod
    def of_pairs(cls, name: str, pairs: Iterable[Sequence[str]]) -> "SuggestionList":
        """The list made of rows of source and target, in which each source's best target comes first."""
        targets: dict[str, list[str]] = {}
        for source, target in pairs:
            found = targets.setdefault(source, [])
            if len(found) < MOST_SUGGESTIONS and target not in found:
                found.append(target)
        return cls(name, targets)

    @classmethod
    def of_answers(cls, model: str, answers: Iterable[tuple[str, Sequence[str], Sequence[str]]]) -> "SuggestionList":
        """The list made of a model's Answers, without those that have no translation."""
        given = [answer for answer in answers if answer[1]]
        targets = {term: translations for term, translations, _ in given}
        return cls(model, targets, {term: shown for term, _, shown in given if shown})
