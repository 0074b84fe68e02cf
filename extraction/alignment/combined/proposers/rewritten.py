"""Words rewritten letter by letter, as cognates and loan words are, and checked against general vocabulary."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import Indel

from extraction.alignment.combined.features import AGAINST, FOR, Feature
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.respelling import Outputs
from extraction.alignment.spellings import comparable
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.languages.base import LATIN, Language
from extraction.messages import Message
from extraction.spelling import unaccented
from extraction.terms.term import Term

_SHORTEST = 4
_UNKNOWN_WORD = 0.05  # as likely as a word that the corpus or general vocabulary has
_LIKELY = 0.08
_LEARNED_SUFFIX = 0.3
# Only a long and rare word is likely to have a cognate that general vocabulary lacks.
_SHORTEST_LEARNED, _RARE = 8, 2e-6
_FAR_RARER = 25
_QUOTED = 8  # times as common in the source language
_VOCABULARY = 120_000  # of the commonest words
_VOCABULARY_ACROSS_SCRIPTS = 40_000
_NEAR, _MOST_NEAR = 0.82, 2


class Rewritten(Proposer):
    """Proposes a word's likely spellings in the target language."""

    rewritten = Feature(FOR)
    new_word = Feature(AGAINST)
    order = 50

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        words = [source.text for source in sources if source.length == 1]
        self.outputs = dict(zip(words, model.precomputed.respeller.outputs(words), strict=True))
        self.affixes = _affixes(self.task)
        self.words = self.task.target.morphology

    def propose(self, source: Term) -> Iterator[Proposal]:
        outputs = self.outputs.get(source.text)
        if not outputs or not source.text.replace("-", "").isalpha() or len(outputs[0][0]) < _SHORTEST:
            return
        if source.text[1:] != source.text[1:].lower():  # a code
            return
        reason = Message("Rewritten letter by letter, as similar pairs of words are")
        # Cognates are about as common as each other. What is far rarer is mostly a name or a broken word.
        least = self._general(source.text) / _FAR_RARER
        if not self.task.spellings.across_scripts:
            outputs = self._with_learned_suffix(source.text.lower(), outputs)
            known = {text for text, _ in outputs if self._is_word(text, least)}
            chances = {text: chance * (1 if text in known else _UNKNOWN_WORD) for text, chance in outputs}
            total = sum(chances.values()) + _UNKNOWN_WORD
            for text, chance in sorted(chances.items(), key=lambda item: -item[1]):
                if chance / total > _LIKELY and (text in known or self._is_learned(source.text)):
                    values = {self.rewritten: chance / total, self.new_word: text not in known}
                    yield Proposal(self._cased(text, source), values, reason)
        spellings = self._with_learned_prefix(source.text.lower(), outputs[0][0])
        for text in self._nearest_words(spellings, least if self.task.spellings.across_scripts else 3 * least):
            yield Proposal(self._cased(text, source), {}, Message("A word of general vocabulary with a like spelling"))

    def _general(self, word: str) -> float:
        """The word's share of general text in the source language."""
        return self.task.source.morphology.general_frequency(word)

    def _is_learned(self, word: str) -> bool:
        return self._general(word) < _RARE and len(word) >= _SHORTEST_LEARNED and "-" not in word

    def _is_word(self, text: str, least: float) -> bool:
        """Whether the target corpus has the text, or general vocabulary does with at least this frequency."""
        if not self.words.is_word(text):
            return False
        # Lists of general vocabulary also hold the commoner words of other languages.
        least = max(least, self._general(text) / _QUOTED)
        return self.words.general_frequency(text) >= least or self.words.unit(text) is not None

    def _cased(self, text: str, source: Term) -> Term:
        is_noun = source.word_class == tags.NOUN
        if source.word_class == tags.NAME or (is_noun and self.task.target.language.capitalises_nouns):
            text = text[0].upper() + text[1:]
        return self.target(text, source)

    def _with_learned_suffix(self, word: str, outputs: Outputs) -> Outputs:
        """The outputs, and the word with its Greek or Latin suffix translated."""
        chances = dict(outputs)
        for suffix, ending in self.affixes:
            size = len(word) - len(suffix) + 1
            if suffix.startswith("-") and word.endswith(suffix[1:]) and size >= _SHORTEST:
                for stem in (outputs[0][0][:size], unaccented(word[:size])):
                    chances[stem + ending[1:]] = max(chances.get(stem + ending[1:], 0), _LEARNED_SUFFIX)
        return list(chances.items())

    def _with_learned_prefix(self, word: str, output: str) -> list[str]:
        """The output, and the same with its Greek or Latin prefix in each of the target language's forms."""
        outputs = [output]
        for prefix, start in () if self.task.spellings.across_scripts else self.affixes:
            if (
                prefix.endswith("-")
                and _SHORTEST <= len(prefix) < len(word) - _SHORTEST
                and word.startswith(prefix[:-1])
            ):
                outputs.append(start[:-1] + output[len(prefix) - 1 :])
        return list(dict.fromkeys(outputs))

    def _nearest_words(self, outputs: Sequence[str], least: float) -> list[str]:
        task = self.task
        merit: dict[str, float] = {}
        for spelling in outputs if task.spellings.across_scripts else map(unaccented, outputs):
            spellings, words = _lemmas(
                task.target.language, task.spellings.across_scripts, task.spellings.by_sound, spelling[:2]
            )
            near = process.extract(spelling, spellings, scorer=Indel.normalized_similarity, score_cutoff=_NEAR, limit=8)
            for _, alike, place in near:
                # Of two that are about as near, the commoner is the likelier.
                of_word = alike + 0.012 * math.log(self.words.general_frequency(words[place]))
                merit[words[place]] = max(merit.get(words[place], 0), of_word)
        best_first = sorted(merit, key=lambda word: -merit[word])
        return [word for word in best_first if self._is_word(word, least)][:_MOST_NEAR]


def _affixes(task: Task) -> list[tuple[str, str]]:
    """Each Greek or Latin prefix and suffix of the source language, with each of the target's that says the same."""
    ours, theirs = task.source.language, task.target.language
    tables = (
        (ours.combining_forms, theirs.combining_forms),
        (ours.grammar.learned_endings, theirs.grammar.learned_endings),
    )
    return [
        (form, other)
        for of_source, of_target in tables
        for sense, forms in of_source.items()
        for form in forms
        for other in of_target.get(sense, ())
        if form[0] == other[0] == "-" or form[-1] == other[-1] == "-"
    ]


@cache
def _lemmas(language: Language, across_scripts: bool, by_sound: bool, start: str) -> tuple[list[str], list[str]]:
    """The spellings of the uninflected general words that start with these two letters, and the words."""
    group = _vocabulary(language, across_scripts, by_sound).get(start, ())
    lemmas = [(spelling, word) for spelling, word in group if language.uninflected(word) == word]
    return [spelling for spelling, _ in lemmas], [word for _, word in lemmas]


@cache
def _vocabulary(language: Language, across_scripts: bool, by_sound: bool) -> dict[str, list[tuple[str, str]]]:
    """General words, each after its spelling, by the spelling's first two letters."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for word in islice(language.general_frequencies, _VOCABULARY_ACROSS_SCRIPTS if across_scripts else _VOCABULARY):
        is_native = not across_scripts or word.isascii() == (language.script == LATIN)
        if len(word) >= 3 and word.isalpha() and is_native:
            spelling = comparable(word, language, by_sound) if across_scripts else unaccented(word)
            # wordfreq has no Greek final sigma.
            groups.setdefault(spelling[:2], []).append((spelling, word[:-1] + word[-1].replace("σ", "ς")))
    return groups
