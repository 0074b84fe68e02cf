"""Tagging with a spaCy model's network and lexicon, without the rest of its pipeline."""

import importlib
from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from extraction.languages.base import Token, installed
from extraction.languages.network import load_network
from extraction.languages.segmenter import Segmenter

_REMEMBERED = 1 << 18  # words


def _tables(folder: Path) -> dict[str, dict[int, Any]]:
    """A model's lookup tables, each by the hashes of its keys. spaCy's own class takes four times as long to load."""
    import srsly

    return srsly.msgpack_loads((folder / "lookups.bin").read_bytes())


class LemmaTables:
    """The model's word lists. `kind` is "noun", "adj" or "verb"."""

    def __init__(self, folder: Path) -> None:
        from spacy.strings import get_string_id

        self._hash = get_string_id
        tables = _tables(folder / "lemmatizer" / "lookups")
        kinds = ("noun", "adj", "verb")
        self.known = {kind: set(tables["lemma_index"][get_string_id(kind)]) for kind in kinds}
        self.exceptions = {kind: tables["lemma_exc"][get_string_id(kind)] for kind in kinds}
        self.rules = {kind: tables["lemma_rules"][get_string_id(kind)] for kind in kinds}
        # The French list of verbs lacks whole conjugations; only a verb has a dozen forms in this table.
        self.conjugations = tables.get("lemma_lookup", {})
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
            *(self.conjugations.get(self._hash(word), ()) if kind == "verb" else ()),
        ]
        return next((option for option in options if option in known), None)


# A word as written, the model's label for it and the lexicon, to its lemma and tag.
Interpreter = Callable[[str, str, LemmaTables], tuple[str, str]]


def model_folder(models: tuple[str, ...]) -> Path:
    package = importlib.import_module(str(installed(models)).replace("-", "_"))
    return next(Path(str(package.__file__)).parent.glob("*/config.cfg")).parent


class SpacyTagger:
    """`closed_class` gives the tag of each lower-case word that needs no label. Half of all tokens are such."""

    def __init__(
        self,
        models: tuple[str, ...],
        component: str,
        segmenter: Segmenter,
        interpret: Interpreter,
        closed_class: Callable[[str], str | None] = lambda word: None,
    ) -> None:
        import spacy
        from thinc.api import NumpyOps, set_current_ops

        set_current_ops(NumpyOps(use_blis=False))  # numpy's BLAS is the faster one
        folder = model_folder(models)
        unused = ["tokenizer", "parser", "senter", "attribute_ruler", "lemmatizer", "ner"]
        # As the neutral language "xx": importing French compiles a tokenizer for five seconds.
        nlp = spacy.load(folder, exclude=unused, config={"nlp": {"lang": "xx"}})
        self.network = load_network(nlp, component)
        self.lexicon = LemmaTables(folder)
        self.segmenter = segmenter
        self.interpret = interpret
        self._closed_class = lru_cache(_REMEMBERED)(lambda form: closed_class(form.lower()))
        self._reading = lru_cache(_REMEMBERED)(self._read)

    def __call__(self, text: str) -> Iterator[list[Token]]:
        sentences = list(self.segmenter.sentences(text))
        words = [[(text[start:end], text[end : end + 1] == " ") for start, end in spans] for spans in sentences]
        labels = self.network.classify(words, self._closed_class)
        readings = map(self._reading, [form for sentence in words for form, _ in sentence], labels)
        for spans in sentences:
            yield [Token._make(span + reading) for span, reading in zip(spans, readings, strict=False)]

    def _read(self, form: str, label: int) -> tuple[str, str]:
        if tag := self._closed_class(form):
            return form.lower(), tag
        return self.interpret(form, self.network.labels[label], self.lexicon)
