"""Tagging with a spaCy model's network and lexicon, without the rest of its pipeline."""

import importlib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from extraction.languages.base import Token, installed
from extraction.languages.network import load_network
from extraction.languages.segmenter import Segmenter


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


def model_folder(models: tuple[str, ...]) -> Path:
    package = importlib.import_module(str(installed(models)).replace("-", "_"))
    return next(Path(str(package.__file__)).parent.glob("*/config.cfg")).parent


class SpacyTagger:
    def __init__(self, models: tuple[str, ...], component: str, segmenter: Segmenter, interpret: Interpreter):
        import spacy
        from thinc.api import NumpyOps, set_current_ops

        set_current_ops(NumpyOps(use_blis=False))  # numpy's BLAS is the faster one
        folder = model_folder(models)
        unused = ["tokenizer", "parser", "senter", "attribute_ruler", "lemmatizer", "ner"]
        # As the neutral language "xx": importing French compiles a tokenizer for five seconds.
        nlp = spacy.load(folder, exclude=unused, config={"nlp": {"lang": "xx"}})
        self.network = load_network(nlp, component)
        self.lexicon = Lexicon(folder)
        self.segmenter = segmenter
        self.interpret = interpret
        self.readings: dict[tuple[str, int], tuple[str, str]] = {}

    def __call__(self, text: str) -> Iterator[list[Token]]:
        sentences = list(self.segmenter.sentences(text))
        words = [[(text[start:end], text[end : end + 1] == " ") for start, end in spans] for spans in sentences]
        labels = iter(self.network.classify(words))
        for spans in sentences:
            yield [Token(start, end, *self._reading(text[start:end], next(labels))) for start, end in spans]

    def _reading(self, word: str, label: int) -> tuple[str, str]:
        if (word, label) not in self.readings:
            self.readings[word, label] = self.interpret(word, self.network.labels[label], self.lexicon)
        return self.readings[word, label]
