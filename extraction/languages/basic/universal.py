"""Tagging with the language's official spaCy model, where the user has installed one. Lemmas stay simplemma's."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from extraction.languages import tags
from extraction.languages.basic.language import BasicLanguage
from extraction.languages.network import Word
from extraction.languages.spacy_tagger import UNUSED, SpacyTagger, read_universal
from extraction.languages.tagger import Level


class UniversalTagger(SpacyTagger):
    """Tags a basic language with any spaCy model that gives the labels of Universal Dependencies."""

    language: BasicLanguage
    level = Level.TAGGED
    unused = UNUSED  # some models get their parts of speech from the attribute ruler

    def __init__(self, language: BasicLanguage, folder: Path) -> None:
        super().__init__(language, folder)
        self.segmenter = language.segmenter

    def labels(self, sentences: Sequence[Sequence[Word]]) -> Iterable[str]:
        """Each word's universal features, such as "POS=VERB|VerbForm=Part"."""
        from spacy.tokens import Doc

        if {"tok2vec", self.component} <= set(self.pipeline.pipe_names):
            return super().labels(sentences)
        vocab = self.pipeline.vocab
        docs = (Doc(vocab, [form for form, _ in words], [space for _, space in words]) for words in sentences)
        return (f"POS={token.pos_}|{token.morph}" for doc in self.pipeline.pipe(docs) for token in doc)

    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word. The lemma is the dictionary's, and so is a tag in doubt."""
        word, lexicon = self.language.lower_case(form), self.language.lexicon
        tag, features = read_universal(label)
        listed = lexicon.reading(word)
        if tag in (tags.VERB, tags.ADJECTIVE) and features.get("VerbForm") == "Part" and listed.tag in tags.VERBAL:
            return listed.lemma, tags.PARTICIPLE
        # The models were trained on news, and take many a technical word for a name or a function word.
        is_doubtful = (tag == tags.NAME and form.islower()) or (tag == tags.FUNCTION and not lexicon.knows(word))
        if is_doubtful:
            return listed
        return listed.lemma if tag == tags.VERB else lexicon.nominal(word), tag
