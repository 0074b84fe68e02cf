"""Tagging Dutch with HanTa."""

from functools import cached_property

from extraction.languages import tags
from extraction.languages.base import words
from extraction.languages.hanta import HantaTagger
from extraction.languages.nl.lemmas import Lemmatiser
from extraction.languages.segmenter import Segmenter

_BY_LABEL = {"N": tags.NOUN, "ADJ": tags.ADJECTIVE, "WW": tags.VERB, "TW": tags.NUMBER}


class DutchTagger(HantaTagger):
    """Tags Dutch. The model's labels are those of the Spoken Dutch Corpus, such as "WW(vd,prenom,met-e)"."""

    file_name = "morphmodel_dutch.pgz"
    noun_label = "N(soort"
    segmenter = Segmenter(
        abbreviations=words("afb art bijv blz bv ca dhr dr enz etc evt fig incl mevr nr prof resp tab vgl zgn al"),
        clitics=r"(?:\w+-)?[^\W\d_]+'(?:s|n|tjes?)\b",  # "pony's" is one word
    )

    @cached_property
    def _lemmatiser(self) -> Lemmatiser:
        return Lemmatiser(self.model, self.language.general_frequencies)

    def may_be_compound(self, form: str) -> bool:
        """Whether the dictionary lacks the word."""
        return not self._lemmatiser.knows(form.lower())

    def labels(self, forms: list[str]) -> list[str]:
        """The model's label for each word, with nouns in place of the verbs that cannot stand there."""
        labels = super().labels(forms)
        for place in range(1, len(forms)):
            # No verb follows an article or an inflected adjective: "de zit", "een diepe zit".
            wants_noun = forms[place - 1].lower() in ("de", "een") or "prenom,basis,met-e" in labels[place - 1]
            if wants_noun and labels[place].startswith("WW(pv,tgw"):
                labels[place] = "N(soort,mv)" if "mv" in labels[place] else "N(soort,ev)"
        return labels

    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word, with the dictionary's lemma where it has one."""
        word = form.lower()
        tag = tags.NOUN if form.endswith("'s") and form.islower() else _tag_of(label)
        if tag == tags.NAME and form.islower():
            return word, tags.NOUN
        if tag in (tags.FUNCTION, tags.NUMBER, tags.NAME):
            return word, tag
        found = self._lemmatiser.lemma(word, label)
        if label.startswith("WW(pv") and found != word and self._lemmatiser.is_doubtful_verb(word, found):
            return word, tags.NOUN
        return found, tag


def _tag_of(label: str) -> str:
    if label.startswith(("N(eigen", "SPEC(vreemd", "SPEC(afk", "SPEC(symb")):
        return tags.NAME
    if label.startswith("WW(inf,nom"):  # "het aanspannen"
        return tags.NOUN
    if label.startswith(("WW(vd,prenom", "WW(od")):
        return tags.ADJECTIVE
    return _BY_LABEL.get(label.partition("(")[0], tags.FUNCTION)


TAGGER = DutchTagger
