"""Tagging German with HanTa."""

from extraction.languages import tags
from extraction.languages.base import words
from extraction.languages.hanta import HantaTagger
from extraction.languages.segmenter import Segmenter

_BY_LABEL = {
    "NN": tags.NOUN,
    "NNA": tags.NOUN,
    "NNI": tags.NOUN,
    "NE": tags.NAME,
    "FM": tags.NAME,
    "ADJ(A)": tags.ADJECTIVE,
    "ADJ(D)": tags.ADJECTIVE,
    "CARD": tags.NUMBER,
}


class GermanTagger(HantaTagger):
    """Tags German. The model's labels are those of the Stuttgart-Tübingen tag set, such as "NN"."""

    file_name = "morphmodel_ger.pgz"
    noun_label = "NN"
    segmenter = Segmenter(
        abbreviations=words("abb abs bzw ca dr etc evtl gem ggf inkl kap nr prof tab usw vgl al bspw")
    )

    def may_be_compound(self, form: str) -> bool:
        """Whether the word has the capital of a noun."""
        return form[0].isupper()

    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word. A compound gets the lemma of its last part."""
        word = form.lower()
        tag = tags.VERB if label.startswith("VV") else _BY_LABEL.get(label, tags.FUNCTION)
        if tag in (tags.FUNCTION, tags.NUMBER, tags.NAME):
            return word, tag
        end = self.last_part(form)
        return word[: -len(end)] + self.model.lemma(end, label).lower(), tag


TAGGER = GermanTagger
