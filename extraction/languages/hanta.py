"""The Hanover Tagger (HanTa). Everything that depends on how it works inside is in this file."""

import hashlib
from abc import abstractmethod
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.languages.segmenter import Segmenter, is_word
from extraction.languages.tagger import Tagger, Token, extra_folder

_LONGEST_WORD = 60  # the analyser's time grows with the square of the length
_SHORTEST_START, _SHORTEST_LAST_PART = 3, 4  # of a compound

# HanTa calls these for every word of every sentence. They are nearly all of its time, and words repeat.
# They are not part of its documented interface: a version that lacks one gives the same tags, more slowly.
PER_WORD_METHODS = ("analyze_forward", "_tag_word")


class HantaModel:
    """One of HanTa's models, such as "morphmodel_ger.pgz". Labels are the model's own, such as "NN"."""

    def __init__(self, file: Path) -> None:
        from HanTa.HanoverTagger import HanoverTagger

        self._tagger = HanoverTagger(str(file))
        for name in PER_WORD_METHODS:
            if hasattr(self._tagger, name):
                setattr(self._tagger, name, cache(getattr(self._tagger, name)))
        self._analyse = cache(self._tagger.analyze)

    def knows(self, word: str) -> bool:
        """Whether the lower-case word was frequent enough in training for the model to list it."""
        return word in self._tagger.cache

    def likeliest_label(self, word: str) -> str:
        """The word's label out of context."""
        return self._tagger.tag_word(word)[0][0]

    def labels(self, sentence: list[str]) -> list[str]:
        """Each word's label in the sentence."""
        return self._tagger.tag_sent(sentence, taglevel=0)

    def lemma(self, word: str, label: str) -> str:
        """The lemma that the word has with this label."""
        return self._analyse(word, label)[0]


class HantaTagger(Tagger):
    """Tags with one of HanTa's models.

    A language's subclass names the model and reads its labels. `folder` holds the model, if HanTa's own does not.
    """

    file_name: str
    noun_label: str  # that of a common noun, without its features
    segmenter: Segmenter

    def __init__(self, language: Language, folder: Path | None = None) -> None:
        super().__init__(language)
        self._folder = folder
        self.last_part = cache(self._last_part)
        self._reading = cache(self._read)

    @abstractmethod
    def may_be_compound(self, form: str) -> bool:
        """Whether a word that the model does not list may be tagged as its last part."""

    @abstractmethod
    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word, from the model's label."""

    @cached_property
    def _file(self) -> Path:
        own_folder = extra_folder("HanTa", self.language)
        return (self._folder or own_folder) / self.file_name

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the model's file."""
        return f"HanTa {hashlib.sha256(self._file.read_bytes()).hexdigest()[:16]}"

    @cached_property
    def model(self) -> HantaModel:
        """The model, loaded when it is first needed."""
        return HantaModel(self._file)

    def __call__(self, text: str) -> Iterator[list[Token]]:
        for spans in self.segmenter.sentences(text):
            forms = [text[start:end] for start, end in spans]
            readings = map(self._reading, forms, self.labels(forms))
            yield [Token(*span, *reading) for span, reading in zip(spans, readings, strict=True)]

    def labels(self, forms: list[str]) -> list[str]:
        """The model's label for each word of a sentence."""
        return self.model.labels([self.last_part(form) for form in forms])

    def _last_part(self, form: str) -> str:
        """What stands for a word in tagging: a compound inflects as its last part, which the model knows."""
        if not is_word(form):
            return "1" if form[0].isdigit() else form[-_LONGEST_WORD:]
        word = form.lower()[-_LONGEST_WORD:]
        if not self.model.knows(word) and self.may_be_compound(form):
            for cut in range(_SHORTEST_START, len(word) - _SHORTEST_LAST_PART + 1):
                end = word[cut:].capitalize() if self.language.capitalises_nouns else word[cut:]
                if self.model.knows(word[cut:]) and self.model.likeliest_label(end).split(",")[0] == self.noun_label:
                    return end
        return form[-_LONGEST_WORD:]

    def _read(self, form: str, label: str) -> tuple[str, str]:
        word = form.lower()
        if tag := self.language.closed_class(word):
            return word, tag
        if len(word) > _LONGEST_WORD:
            return word, tags.NUMBER if word[0].isdigit() else tags.BREAK
        return self.interpret(form, label)
