"""Tagging with a spaCy model's network and lexicon, without the rest of its pipeline."""

import importlib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from extraction.languages.base import Token, installed
from extraction.languages.segmenter import Segmenter

_BATCH = 48  # sentences; larger batches fall out of the processor's cache


class Lexicon:
    """The model's word lists. `kind` is "noun", "adj" or "verb"."""

    def __init__(self, folder: Path) -> None:
        from spacy.lookups import Lookups

        lookups = Lookups().from_disk(folder / "lemmatizer" / "lookups")
        kinds = ("noun", "adj", "verb")
        self.known = {kind: set(lookups.get_table("lemma_index")[kind]) for kind in kinds}
        self.exceptions = {kind: lookups.get_table("lemma_exc")[kind] for kind in kinds}
        self.rules = {kind: lookups.get_table("lemma_rules")[kind] for kind in kinds}
        # The French list of verbs lacks whole conjugations; only a verb has a dozen forms in this table.
        self.conjugations = lookups.get_table("lemma_lookup", {})
        forms = Counter(lemmas[0] for lemmas in self.conjugations.values())
        verbs = {lemma for lemma, count in forms.items() if count >= 12}
        self.known["verb"] |= verbs
        self.known["adj"] -= verbs

    def lemma(self, word: str, kind: str) -> str | None:
        """None if the word is no known form of that kind."""
        known = self.known[kind]
        if word in known:
            return word
        options = [
            *self.exceptions[kind].get(word, ()),
            *(word.removesuffix(old) + new for old, new in self.rules[kind] if word.endswith(old)),
            *(self.conjugations.get(word, ()) if kind == "verb" else ()),
        ]
        return next((option for option in options if option in known), None)


# A word as written, the model's label for it and the lexicon, to its lemma and tag.
Interpreter = Callable[[str, str, Lexicon], tuple[str, str]]


class SpacyTagger:
    def __init__(self, models: tuple[str, ...], component: str, segmenter: Segmenter, interpret: Interpreter):
        import spacy
        from thinc.api import NumpyOps, set_current_ops

        set_current_ops(NumpyOps(use_blis=False))  # numpy's BLAS is the faster one
        package = importlib.import_module(str(installed(models)).replace("-", "_"))
        folder = next(Path(str(package.__file__)).parent.glob("*/config.cfg")).parent
        unused = ["tokenizer", "parser", "senter", "attribute_ruler", "lemmatizer", "ner"]
        # As the neutral language "xx": importing French compiles a tokenizer for five seconds.
        self.nlp = spacy.load(folder, exclude=unused, config={"nlp": {"lang": "xx"}})
        self.encoder: Any = self.nlp.get_pipe("tok2vec")
        self.classifier: Any = self.nlp.get_pipe(component)
        self.lexicon = Lexicon(folder)
        self.segmenter = segmenter
        self.interpret = interpret
        self.readings: dict[tuple[str, int], tuple[str, str]] = {}

    def __call__(self, text: str) -> Iterator[list[Token]]:
        from spacy.tokens import Doc

        sentences = list(self.segmenter.sentences(text))
        for first in range(0, len(sentences), _BATCH):
            batch = sentences[first : first + _BATCH]
            forms = [[text[start:end] for start, end in spans] for spans in batch]
            docs = [
                Doc(self.nlp.vocab, words, [text[end : end + 1] == " " for _, end in spans])
                for words, spans in zip(forms, batch, strict=True)
            ]
            self.encoder.set_annotations(docs, self.encoder.predict(docs))
            for spans, words, labels in zip(batch, forms, self.classifier.predict(docs), strict=True):
                yield [
                    Token(*span, *self._reading(word, label))
                    for span, word, label in zip(spans, words, labels.tolist(), strict=True)
                ]

    def _reading(self, word: str, label: int) -> tuple[str, str]:
        if (word, label) not in self.readings:
            self.readings[word, label] = self.interpret(word, self.classifier.labels[label], self.lexicon)
        return self.readings[word, label]
