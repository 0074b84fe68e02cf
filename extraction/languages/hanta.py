"""The Hanover Tagger (HanTa). Everything that depends on how it works inside is in this file."""

from functools import cache

# HanTa calls these for every word of every sentence. They are nearly all of its time, and words repeat.
# They are not part of its documented interface: a version that lacks one gives the same tags, more slowly.
PER_WORD_METHODS = ("analyze_forward", "_tag_word")


class HantaModel:
    """One of HanTa's models, such as "morphmodel_ger.pgz". Labels are the model's own, such as "NN"."""

    def __init__(self, file_name: str) -> None:
        from HanTa.HanoverTagger import HanoverTagger

        self._tagger = HanoverTagger(file_name)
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
        return self._tagger.tag_sent(sentence, taglevel=0)

    def lemma(self, word: str, label: str) -> str:
        return self._analyse(word, label)[0]
