"""Words rewritten letter by letter, as cognates and loan words are, and checked against general vocabulary."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import Indel

from extraction.alignment.cognate import comparable
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.respelling import Outputs, respelled
from extraction.alignment.combined.weight import Weight
from extraction.languages import tags
from extraction.languages.base import Language
from extraction.messages import Message
from extraction.spelling import unaccented
from extraction.terms.morphology import morphology
from extraction.terms.term import Term

_SHORTEST = 4
_UNKNOWN_WORD = 0.05  # as likely as a word that the corpus or general vocabulary has
_LIKELY = 0.08
_LEARNED_SUFFIX = 0.3
# Only a long and rare word is likely to have a cognate that general vocabulary lacks.
_SHORTEST_LEARNED, _RARE = 8, 2e-6
_QUOTED = 8  # times as common in the source language
_VOCABULARY = 120_000  # of the commonest words
_VOCABULARY_BY_SOUND = 40_000
_NEAR, _MOST_NEAR = 0.82, 2


class Rewritten(Proposer):
    weights = {"rewritten": Weight(2.2, 2.4), "new_word": Weight(-1.5, -1.4)}
    order = 50

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        words = [source.text for source in sources if source.length == 1]
        self.outputs = dict(zip(words, respelled(self.task, words), strict=True))
        self.words = morphology(self.task.target)

    def propose(self, source: Term) -> Iterator[Proposal]:
        outputs = self.outputs.get(source.text)
        if not outputs or not source.text.replace("-", "").isalpha() or len(outputs[0][0]) < _SHORTEST:
            return
        if source.text[1:] != source.text[1:].lower():  # a code
            return
        reason = Message("Rewritten letter by letter, as similar pairs of words are")
        if not self.task.across_scripts:
            outputs = self._with_learned_suffix(source.text.lower(), outputs)
            chances = {text: chance * (1 if self._is_word(text) else _UNKNOWN_WORD) for text, chance in outputs}
            total = sum(chances.values()) + _UNKNOWN_WORD
            for text, chance in sorted(chances.items(), key=lambda item: -item[1]):
                if chance / total > _LIKELY and (self._is_word(text) or self._is_learned(source.text)):
                    values = {"rewritten": chance / total, "new_word": not self._is_word(text)}
                    yield Proposal(self._cased(text, source), values, reason)
        for text in self._nearest_words(outputs[0][0]):
            yield Proposal(self._cased(text, source), {}, Message("A word of general vocabulary with a like spelling"))

    def _is_learned(self, word: str) -> bool:
        is_rare = morphology(self.task.source).general_frequency(word) < _RARE
        return is_rare and len(word) >= _SHORTEST_LEARNED and "-" not in word

    def _is_word(self, text: str) -> bool:
        """Lists of general vocabulary also hold the commoner words of other languages."""
        is_quoted = morphology(self.task.source).general_frequency(text) > _QUOTED * self.words.general_frequency(text)
        return self.words.is_word(text) and (not is_quoted or self.words.unit(text) is not None)

    def _cased(self, text: str, source: Term) -> Term:
        is_noun = source.word_class == tags.NOUN
        if source.word_class == tags.NAME or (is_noun and self.task.target.language.capitalises_nouns):
            text = text[0].upper() + text[1:]
        return self.target(text, source)

    def _with_learned_suffix(self, word: str, outputs: Outputs) -> Outputs:
        """Adds the word with its Greek or Latin suffix translated, of which a general dictionary has few examples."""
        ours, theirs = self.task.source.language.combining_forms, self.task.target.language.combining_forms
        chances = dict(outputs)
        for sense, forms in ours.items():
            endings = [form[1:] for form in theirs.get(sense, ()) if form.startswith("-")]
            for suffix in (form[1:] for form in forms if form.startswith("-") and word.endswith(form[1:])):
                size = len(word) - len(suffix)
                stems = [outputs[0][0][:size], unaccented(word[:size])] if size >= _SHORTEST else []
                for text in (stem + ending for stem in stems for ending in endings):
                    chances[text] = max(chances.get(text, 0), _LEARNED_SUFFIX)
        return list(chances.items())

    def _nearest_words(self, spelling: str) -> list[str]:
        language, by_sound = self.task.target.language, self.task.across_scripts
        spelling = spelling if by_sound else unaccented(spelling)
        spellings, words = _vocabulary(language, by_sound).get(spelling[:2], ((), ()))
        found = process.extract(spelling, spellings, scorer=Indel.normalized_similarity, score_cutoff=_NEAR, limit=8)
        # Of two that are about as near, the commoner is the likelier.
        merit = {words[n]: alike + 0.012 * math.log(self.words.general_frequency(words[n])) for _, alike, n in found}
        return sorted(filter(self._is_word, merit), key=lambda word: -merit[word])[:_MOST_NEAR]


@cache
def _vocabulary(language: Language, by_sound: bool) -> dict[str, tuple[list[str], list[str]]]:
    """The spellings of general words, and the words, by the spellings' first two letters."""
    groups: dict[str, tuple[list[str], list[str]]] = {}
    for word in islice(language.general_frequencies, _VOCABULARY_BY_SOUND if by_sound else _VOCABULARY):
        is_native = not by_sound or word.isascii() == language.spaced
        if len(word) >= 3 and word.isalpha() and is_native and language.uninflected(word) == word:
            spelling = comparable(word, language, by_sound) if by_sound else unaccented(word)
            spellings, words = groups.setdefault(spelling[:2], ([], []))
            spellings.append(spelling)
            words.append(word)
    return groups
