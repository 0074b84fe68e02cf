"""Dutch lemmas. HanTa guesses at a vowel's length, as in "achterben" for "achterbenen", so a dictionary comes first."""

import re
from collections.abc import Iterator, Mapping

from extraction.languages.dictionary import is_listed, listed_lemma
from extraction.languages.hanta import HantaModel

_SHORTEST_PART = 3
_IN_USE = 2e-7  # share of general text; the dictionary's rarer words would cut a compound in the wrong place
_RARE_VERB = 0.1  # the frequency of an infinitive, against that of its supposed form


class Lemmatiser:
    """Finds the lemmas of lower-case Dutch words."""

    def __init__(self, model: HantaModel, frequencies: Mapping[str, float]) -> None:
        self._model, self._frequencies = model, frequencies

    def knows(self, word: str) -> bool:
        """Whether the dictionary lists the word."""
        return is_listed(word, "nl")

    def lemma(self, word: str, label: str) -> str:
        """The lemma that the word has with this label of HanTa's."""
        if label.startswith("N") and re.search("...heden$", word):
            return word.removesuffix("heden") + "heid"
        is_singular = label.startswith("N(soort,ev") and not self._ends_in_plural(word)
        if is_singular or label.startswith("WW(inf") or word.endswith("'s"):
            return word.removesuffix("'s")
        if label.startswith("N"):
            return self._singular(word)
        if label.startswith(("WW(vd,prenom", "WW(od")):  # "verzamelde" is "verzameld", and not the verb
            return re.sub(r"(?<=t)te$|e$", "", word)
        guessed, listed = self._model.lemma(word, label).lower(), self._listed(word)
        # The dictionary files a participle under its verb, even where it is an adjective.
        is_of_class = listed.endswith("n") == label.startswith("WW")
        return listed if listed != word and is_of_class and not self._frequencies.get(guessed) else guessed

    def is_doubtful_verb(self, word: str, infinitive: str) -> bool:
        """Whether the infinitive is unknown or rare, as when the model takes the noun "ventrikelen" for a verb."""
        is_rare = self._frequencies.get(infinitive, 0) < _RARE_VERB * self._frequencies.get(word, 0)
        return is_rare or not self.knows(infinitive)

    def _listed(self, word: str) -> str:
        return (listed_lemma(word, "nl") or word).lower()

    def _singular(self, noun: str) -> str:
        """A compound inflects as its last part."""
        for cut in (0, *range(_SHORTEST_PART, len(noun) - _SHORTEST_PART + 1)):
            start, end = noun[:cut], noun[cut:]
            if self.knows(end) and (not cut or self._frequencies.get(end, 0) > _IN_USE):
                # An infinitive used as a noun has no other form.
                if self._listed(end) != end and not self._has_label(end, "WW(inf"):
                    return start + self._listed(end)
                # The dictionary has "proeven" as a verb only.
                return start + next(filter(self._is_singular_noun, _without_en(end)), end)
        return noun.removesuffix("s") if re.search("(?:e|e[lrmn])s$", noun) else noun

    def _is_singular_noun(self, word: str) -> bool:
        return self._has_label(word, "N(soort,ev")

    def _ends_in_plural(self, noun: str) -> bool:
        """The model takes many a compound that it does not know for a singular."""
        ends = (noun[cut:] for cut in range(_SHORTEST_PART, len(noun) - _SHORTEST_PART - 1))
        last_part = "" if self._model.knows(noun) else next(filter(self._model.knows, ends), "")
        return last_part.endswith("en") and self._has_label(last_part, "N(soort,mv")

    def _has_label(self, word: str, label: str) -> bool:
        return self._model.knows(word) and self._model.likeliest_label(word).startswith(label)


def _without_en(plural: str) -> Iterator[str]:
    """The ways in which its singular may be spelled."""
    if plural.endswith("en"):
        stem = re.sub("z$", "s", re.sub("v$", "f", plural[:-2]))
        yield re.sub(r"(?<![aeiou])([aeou])([^aeiou])$", r"\1\1\2", stem)
        yield re.sub(r"(.)\1$", r"\1", stem)
