"""Tagging with a spaCy model's network and lexicon, without the rest of its pipeline."""

import json
import os
import warnings
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from extraction.languages import tags
from extraction.languages.base import Language
from extraction.languages.dictionary import word_lists_version
from extraction.languages.network import Network, Word, load_network
from extraction.languages.segmenter import Segmenter
from extraction.languages.tagger import Tagger, Token, package_folder
from extraction.messages import InputError
from extraction.models.fetching import Progress
from extraction.models.spacy_models import SpacyModel

_REMEMBERED = 1 << 18  # words
UNUSED = ("tokenizer", "parser", "senter", "lemmatizer", "trainable_lemmatizer", "ner")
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
        """The word's lemma, or None if it is no known form of that kind."""
        known = self.known[kind]
        if word in known:
            return word
        options = [
            *self.exceptions[kind].get(word, ()),
            *(word.removesuffix(old) + new for old, new in self.rules[kind] if word.endswith(old)),
            *(self.conjugations.get(self._hash(word), ()) if kind == "verb" else ()),
        ]
        return next((option for option in options if option in known), None)


def read_universal(label: str) -> tuple[str, dict[str, str]]:
    """The tag and the features of a label such as "POS=VERB|VerbForm=Part"."""
    features = dict(feature.split("=", 1) for feature in label.split("|") if "=" in feature)
    return _BY_PART_OF_SPEECH.get(features.get("POS", ""), tags.FUNCTION), features


def installed_model(*packages: str) -> Path | None:
    """The folder of the first of these models that is in the folder BILEX_TAGGERS, or else installed as a package."""
    configs: list[Path] = []
    if chosen := os.environ.get("BILEX_TAGGERS"):
        for package in packages:
            configs += sorted(Path(chosen).expanduser().glob(f"{package}*/**/config.cfg"))
    for folder in filter(None, map(package_folder, packages)):
        configs += folder.glob("*/config.cfg")
    return configs[0].parent if configs else None


class SpacyTagger(Tagger):
    """Tags with a spaCy model.

    A language's subclass names its model and reads its labels.

    `folder` holds the model's `meta.json` and `config.cfg`. Without it, `find_model` is asked when the model is needed.
    """

    model_name: str
    component = "morphologizer"  # the one that gives the labels
    unused: tuple[str, ...] = (*UNUSED, "attribute_ruler")
    segmenter: Segmenter
    fetched: SpacyModel | None = None  # for a model that Bilex can fetch

    def __init__(self, language: Language, folder: Path | None = None) -> None:
        super().__init__(language)
        self._given_folder = folder
        # Half of all tokens need no label.
        self._closed_class = lru_cache(_REMEMBERED)(lambda form: language.closed_class(language.lower_case(form)))
        self._reading = lru_cache(_REMEMBERED)(self._read)

    def find_model(self) -> Path | None:
        """The model's folder, or None if there is none. The user's own model comes before a fetched one."""
        return installed_model(self.model_name) or (self.fetched.find() if self.fetched else None)

    def needs_fetching(self) -> bool:
        """Whether the model is in no folder yet, and can be fetched."""
        return self.fetched is not None and not (self._given_folder or self.find_model())

    def fetch(self, progress: Progress) -> None:
        """Fetches the model, if it needs that. Raises InputError if it cannot be had."""
        if self.fetched and self.needs_fetching():
            self.fetched.fetch(progress)

    @abstractmethod
    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word, from the model's label."""

    @cached_property
    def folder(self) -> Path:
        """Where the model is. Raises InputError if it is nowhere."""
        if folder := self._given_folder or self.find_model():
            return folder
        if self.fetched:
            raise InputError("The {language} tagger is missing. Run: bilex install", language=self.language.name)
        raise InputError(
            "The {language} model {model} is missing. Install Bilex again.",
            language=self.language.name,
            model=self.model_name,
        )

    @cached_property
    def fingerprint(self) -> str:
        """The name and version in the model's `meta.json`, and the versions of the word lists that give lemmas."""
        try:
            meta = json.loads((self.folder / "meta.json").read_bytes())
            return f"spaCy {meta['lang']}_{meta['name']} {meta['version']} {word_lists_version()}"
        except (OSError, ValueError, LookupError) as error:
            raise self._unreadable() from error

    @cached_property
    def pipeline(self) -> Any:
        """The model as spaCy loads it, without the components that are not used."""
        import spacy
        from thinc.api import NumpyOps, set_current_ops

        set_current_ops(NumpyOps(use_blis=False))  # numpy's BLAS is the faster one
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", r"\[W095\]")  # that the model was made with an earlier spaCy
                # As the neutral language "xx": French compiles a tokenizer for five seconds, and others need packages.
                return spacy.load(self.folder, exclude=self.unused, config={"nlp": {"lang": "xx"}})
        except (ImportError, OSError, ValueError) as error:
            raise self._unreadable() from error

    @cached_property
    def network(self) -> Network:
        """The part of the model that labels words."""
        return load_network(self.pipeline, self.component)

    @cached_property
    def tables(self) -> LemmaTables:
        """The model's word lists."""
        return LemmaTables(self.folder)

    def __call__(self, text: str) -> Iterator[list[Token]]:
        sentences = list(self.segmenter.sentences(text))
        words = [[(text[start:end], text[end : end + 1] == " ") for start, end in spans] for spans in sentences]
        readings = map(self._reading, [form for sentence in words for form, _ in sentence], self.labels(words))
        for spans in sentences:
            yield [Token._make(span + reading) for span, reading in zip(spans, readings, strict=False)]

    def labels(self, sentences: Sequence[Sequence[Word]]) -> Iterable[str]:
        """The model's label for every word, one sentence after another."""
        return map(self.network.labels.__getitem__, self.network.classify(sentences, self._closed_class))

    def _read(self, form: str, label: str) -> tuple[str, str]:
        if tag := self._closed_class(form):
            return self.language.lower_case(form), tag
        return self.interpret(form, label)

    def _unreadable(self) -> InputError:
        return InputError(
            "The {language} model {model} cannot be loaded. Install it again, or uninstall it.",
            language=self.language.name,
            model=self.folder.name,
        )
