"""Tagging English with spaCy's `en_core_web_sm`."""

from extraction.languages import tags
from extraction.languages.base import words
from extraction.languages.segmenter import Segmenter
from extraction.languages.spacy_tagger import SpacyTagger
from extraction.models.spacy_models import ENGLISH

_BY_LABEL = {
    "NN": tags.NOUN,
    "NNS": tags.NOUN,
    "NNP": tags.NAME,
    "NNPS": tags.NAME,
    "FW": tags.NAME,
    "JJ": tags.ADJECTIVE,
    "JJR": tags.ADJECTIVE,
    "JJS": tags.ADJECTIVE,
    "VBN": tags.PARTICIPLE,
    "VBG": tags.GERUND,
    "VB": tags.VERB,
    "VBD": tags.VERB,
    "VBP": tags.VERB,
    "VBZ": tags.VERB,
    "RB": tags.ADVERB,
    "CD": tags.NUMBER,
}


class EnglishTagger(SpacyTagger):
    """Tags English. The model's labels are those of the Penn Treebank, such as "NNS"."""

    model_name = "en_core_web_sm"
    component = "tagger"
    segmenter = Segmenter(
        abbreviations=words("cf fig figs eq eqn etc vol pp al mr mrs dr prof ref no vs approx inc ltd"),
        clitics=r"\w+(?=n't\b)|n't\b|(?<=\w)'(?:s|re|ve|ll|d|m)\b",
    )
    fetched = ENGLISH

    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word. A verb that the model's lists lack is a noun or an adjective."""
        word = form.lower()
        tag = _BY_LABEL.get(label, tags.FUNCTION)
        if tag == tags.NAME and form.islower():
            tag = tags.NOUN
        if "-" in word and tag not in (tags.NOUN, tags.NAME):
            return word, tags.ADJECTIVE  # three-bladed, short-term
        if tag in tags.VERBAL:
            if verb := self.tables.lemma(word, "verb"):
                return verb, tag
            tag = tags.ADJECTIVE if word.endswith("ed") else tags.NOUN
        if label in ("JJR", "JJS"):
            return self.tables.lemma(word, "adj") or word, tag
        return (self.language.uninflected(word) if tag == tags.NOUN else word), tag


TAGGER = EnglishTagger
