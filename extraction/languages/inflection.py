"""How the forms of a word come to share a key. Rules propose its plain form, and a dictionary chooses among them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from extraction.languages.dictionary import is_listed, listed_lemma
from extraction.languages.grammar import Endings, with_endings
from extraction.spelling import lower

_COMMON = 1e-6  # share of general text, from which a word's singular is in the lists too
_CHANCE = 0.08  # a supposed singular that is used less, against its plural, is some other word: "temp" and "temps"


@dataclass(frozen=True, eq=False)
class Inflection:
    """A language's endings and spelling rules.

    With `keyed_by_lemma`, a phrase's key is made of the tagger's lemmas, and the first of the `endings` that fits
    only evens out its slips. Without, the key is made of each word's `singular`, so that no slip can split a term.
    """

    endings: Endings = ()  # the likeliest first
    shortest: int = 4  # letters of a word that may have one of the endings
    keyed_by_lemma: bool = False
    rare_endings: Endings = ()  # of plurals; they count only where the dictionary agrees
    # A word with the first ending is no plural if the dictionary has one with the second, or lacks the word itself.
    derived_endings: Endings = ()
    # The key of each form that two words share, where the dictionary and the frequencies would choose the wrong one.
    homographs: Mapping[str, str] = field(default_factory=dict)
    spellings: tuple[tuple[str, str], ...] = ()  # regular expression, replacement

    def singular(self, word: str, code: str, frequency: Callable[[str], float]) -> str:
        """The singular of a lower-case word, or the word itself. `frequency` gives a word's share of general text."""
        if word in self.homographs:
            return self.homographs[word]
        regular = list(with_endings(word, self.endings)) if len(word) >= self.shortest else []
        rare = list(with_endings(word, self.rare_endings))
        if not regular and not rare:
            return word

        def lemma(form: str) -> str:
            return lower(listed_lemma(form, code) or "")

        listed = lemma(word)
        if listed and listed in rare and lemma(f"{word}s") != word:  # "criteria", but not "opera"
            return listed
        is_inflected = listed not in ("", word)
        is_derived = any(is_listed(form, code) or not listed for form in with_endings(word, self.derived_endings))
        if not regular or (not is_inflected and (word in regular or is_derived)):
            return word
        # The dictionary's own answer may be a rare word's lemma, such as "lense" for "lenses", so it has rivals.
        known = [form for form in regular if lemma(form) == form or (lemma(form) and not form.endswith("s"))]
        if listed == word and not known:
            return word
        best = max(known or regular, key=frequency)
        is_chance = frequency(word) > _COMMON and frequency(best) < _CHANCE * frequency(word)
        return word if is_chance and not is_inflected else best
