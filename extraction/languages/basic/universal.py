"""Tagging with the language's official spaCy model, where the user has installed one. Lemmas stay simplemma's."""

import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from importlib import metadata

from extraction.languages import tags
from extraction.languages.base import Language, Token, installed
from extraction.languages.basic.tagger import closed_class
from extraction.languages.basic.vocabulary import Reading, Vocabulary
from extraction.languages.network import Word, load_network
from extraction.languages.segmenter import Segmenter
from extraction.languages.spacy_tagger import model_folder
from extraction.messages import InputError

_NO_MODEL = "999.9.9"  # the version of packages that only hold such a name on PyPI
# Universal Dependencies' parts of speech. The others are function words.
_BY_PART_OF_SPEECH = {
    "NOUN": tags.NOUN,
    "PROPN": tags.NAME,
    "X": tags.NAME,
    "ADJ": tags.ADJECTIVE,
    "VERB": tags.VERB,
    "ADV": tags.ADVERB,
    "NUM": tags.NUMBER,
}
_UNUSED = ["tokenizer", "parser", "senter", "lemmatizer", "trainable_lemmatizer", "ner"]


def official_models(code: str) -> tuple[str, ...]:
    """Their distributions, the quickest first."""
    return tuple(f"{code}-core-news-{size}" for size in ("sm", "md", "lg"))


def installed_model(models: Sequence[str]) -> str | None:
    return next((name for name in models if installed([name]) and metadata.version(name) != _NO_MODEL), None)


class UniversalTagger:
    def __init__(self, model: str, language: Language, lexicon: Vocabulary, segmenter: Segmenter) -> None:
        import spacy

        self.language, self.lexicon, self.segmenter = language, lexicon, segmenter
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", r"\[W095\]")  # that the model was made with an earlier spaCy
                # As the neutral language "xx", since some languages' classes need further packages.
                self._nlp = spacy.load(model_folder((model,)), exclude=_UNUSED, config={"nlp": {"lang": "xx"}})
        except (ImportError, OSError, ValueError, StopIteration) as error:
            raise InputError(
                "The {language} model {model} cannot be loaded. Install it again, or uninstall it.",
                language=language.name,
                model=model,
            ) from error
        has_network = {"tok2vec", "morphologizer"} <= set(self._nlp.pipe_names)
        self._network = load_network(self._nlp, "morphologizer") if has_network else None
        self._reading = lru_cache(1 << 17)(self._read)

    def __call__(self, text: str) -> Iterator[list[Token]]:
        sentences = list(self.segmenter.sentences(text))
        words = [[(text[start:end], text[end : end + 1] == " ") for start, end in spans] for spans in sentences]
        labels = self._labels(words)
        for spans in sentences:
            yield [Token(start, end, *self._reading(text[start:end], next(labels))) for start, end in spans]

    def _labels(self, sentences: Sequence[Sequence[Word]]) -> Iterator[str]:
        """Each word's universal features, such as "POS=VERB|VerbForm=Part"."""
        from spacy.tokens import Doc

        if network := self._network:
            return (network.labels[label] for label in network.classify(sentences))
        vocab = self._nlp.vocab
        docs = (Doc(vocab, [form for form, _ in words], [space for _, space in words]) for words in sentences)
        return (f"POS={token.pos_}|{token.morph}" for doc in self._nlp.pipe(docs) for token in doc)

    def _read(self, form: str, label: str) -> Reading:
        word = self.language.lower_case(form)
        if tag := closed_class(word, self.language):
            return Reading(word, tag)
        features = dict(feature.split("=", 1) for feature in label.split("|") if "=" in feature)
        tag = _BY_PART_OF_SPEECH.get(features.get("POS", ""), tags.FUNCTION)
        listed = self.lexicon.reading(word)
        if tag in (tags.VERB, tags.ADJECTIVE) and features.get("VerbForm") == "Part" and listed.tag in tags.VERBAL:
            return Reading(listed.lemma, tags.PARTICIPLE)
        # The models were trained on news, and take many a technical word for a name or a function word.
        is_doubtful = (tag == tags.NAME and form.islower()) or (tag == tags.FUNCTION and not self.lexicon.knows(word))
        if is_doubtful:
            return listed
        return Reading(listed.lemma if tag == tags.VERB else self.lexicon.nominal(word), tag)
