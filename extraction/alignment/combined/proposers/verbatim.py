"""Names, codes, units, symbols and borrowed words, which stay as they are."""

import re
from collections.abc import Iterator

from extraction.alignment.combined.features import FOR, Feature
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.languages import tags
from extraction.messages import Message
from extraction.terms.term import Term

_BORROWED = 4  # times as common in the target language
_LONGEST_SYMBOL = 3


class Verbatim(Proposer):
    """Proposes the source term itself."""

    code = Feature(FOR)
    name = Feature(FOR)
    borrowed = Feature(FOR)
    order = 20

    def propose(self, source: Term) -> Iterator[Proposal]:
        if not re.fullmatch(rf"[{self.task.target.language.script}A-Za-zÀ-ÿµΩ\d\W]+", source.text):
            return
        kinds = {self._kind(word, source) for word in source.lemmas}
        if None in kinds:
            return
        kind = self.borrowed if self.borrowed in kinds else self.name if self.name in kinds else self.code
        if kind == self.borrowed:
            reason = Message("A borrowed term, which stays as it is")
        else:
            reason = Message("A name, code or symbol, which stays as it is")
        yield Proposal(self.target(source.text, source), {kind: 1}, reason)

    def _kind(self, word: str, source: Term) -> Feature | None:
        """Why the word would stay as it is; None for an ordinary word."""
        ours = self.task.source.morphology.general_frequency(word)
        theirs = self.task.target.morphology.general_frequency(word)
        has_inner_capital = any(part[1:] != part[1:].lower() for part in word.split("-"))
        is_symbol = len(word) <= _LONGEST_SYMBOL and word.isascii() and theirs > ours / _BORROWED
        is_spelled_out = re.search("[a-zà-ÿ]{4}", word)
        if not is_spelled_out and (has_inner_capital or is_symbol or re.search(r"\d", word)):
            return self.code
        if theirs > _BORROWED * ours:
            return self.borrowed
        is_opaque = not ours and not word.islower() and len(self.task.source_parts.term_atoms(source)) == 1
        return self.name if (set(source.tags) == {tags.NAME} and not word.islower()) or is_opaque else None
