"""Words derived as the source word is: "pompage" comes from "pomper", which is "pump", which gives "pumping"."""

from collections.abc import Iterator

from extraction.alignment.combined.features import FOR, Feature
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.languages import tags
from extraction.messages import Message
from extraction.similarity import row_of
from extraction.terms.term import Term

_LISTED = 0.6  # the strength of a dictionary's translation that the corpora do not bear out
_WEAK = 0.25
_MOST = 6


class Derivation(Proposer):
    """Proposes the words derived from the translation of a word's base."""

    derived = Feature(FOR)
    order = 40

    def propose(self, source: Term) -> Iterator[Proposal]:
        if source.length > 1 or " " in source.text:
            return
        found = sorted(self._derived(source), key=lambda one: -one[0])[:_MOST]
        for strength, text, base, translation in found:
            reason = Message("Formed from {translation}, which translates {base}", translation=translation, base=base)
            parts = [term for term in [self.target(translation, source)] if term.frequency]
            yield Proposal(self.target(text, source), {self.derived: strength}, reason, parts)

    def _derived(self, source: Term) -> Iterator[tuple[float, str, str, str]]:
        """Strength and text of each candidate, then the related source word and its translation that led to it."""
        ours, theirs = self.task.source.morphology, self.task.target.morphology
        for kind, base in ours.bases(source.text):
            for translation, strength in self._translations(base).items():
                for place, text in enumerate(theirs.derived(translation, kind)[:2]):
                    yield strength * 0.7**place, text, base, translation
        if source.word_class == tags.ADJECTIVE:
            for noun in filter(ours.is_word, ours.language.nouns_of(source.text)):
                for translation, strength in self._translations(noun).items():
                    adjectives = filter(theirs.is_word, theirs.language.adjectives_of(translation))
                    for text in sorted(adjectives, key=theirs.general_frequency)[-1:]:
                        yield 0.7 * strength, text, noun, translation

    def _translations(self, word: str) -> dict[str, float]:
        """The word's translations with their strengths.

        From the dictionaries, the decisions and training. The glossary would lead round in circles.
        """
        task, verdicts = self.task, self.model.verdicts
        unit = task.source.morphology.unit(word)
        found = {entry.text: _LISTED for entry in task.listed.of_text(word)}
        if unit is not None:
            targets, chances = row_of(self.model.chances, unit)
            for target, chance in zip(targets.tolist(), chances.tolist(), strict=True):
                text = task.target.texts[target]
                found[text] = 1 - (1 - found.get(text, 0)) * (1 - chance**0.5)
        found |= {entry.text: 0.0 for entry in verdicts.rejected.of_text(word)}
        found |= {entry.text: 1.0 for entry in verdicts.accepted.of_text(word)}
        return {text: strength for text, strength in found.items() if strength > _WEAK and " " not in text}
