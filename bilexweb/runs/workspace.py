"""A run's corpora and method in a worker's memory, kept from one job to the next."""

from functools import cached_property
from typing import Any

from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.inputs import Inputs, as_pairs, load_knowledge, options_of
from bilexweb.runs.models import Run
from extraction import pipeline
from extraction.alignment import methods
from extraction.alignment.method import Method
from extraction.alignment.task import Task
from extraction.spelling import squash
from extraction.terms.index import TermIndex


class NotingStore(ProjectStore):
    """Remembers which lessons a method kept, so that they can be removed with the run."""

    def __init__(self, project_id: int) -> None:
        super().__init__(project_id)
        self.lessons: set[str] = set()

    def get(self, name: str) -> bytes | None:
        if name.startswith("lessons/"):
            self.lessons.add(name)
        return super().get(name)


def load_index(side: dict[str, Any], store: ProjectStore) -> TermIndex:
    texts = (store.read(document["file"]).decode() for document in side["documents"])
    return pipeline.index_corpus(side["index"], texts, side["language"], store)


class Workspace:
    _latest: "Workspace | None" = None  # one only, as it may be large

    def __init__(self, run: Run, inputs: Inputs) -> None:
        self.identity = self._identity(run, inputs)
        self.store = NotingStore(run.project_id)
        options = options_of(run)
        source, target = (load_index(side, self.store) for side in inputs["sides"])
        self.selection = pipeline.select_terms(source, options.term_count, inputs["requested"], inputs["stop"])
        self.task = Task(source, target, load_knowledge(inputs, self.store, options), options, self.store)
        self.inputs = inputs
        self._method: Method | None = None
        self._has_news = False  # decisions that the method has not heeded

    @staticmethod
    def _identity(run: Run, inputs: Inputs) -> list[object]:
        """All that it depends on, apart from the decisions and the stop list."""
        sides = [side["index"] for side in inputs["sides"]]
        return [run.project_id, run.options, sides, inputs["dictionary"], inputs["thesaurus"], inputs["requested"]]

    @classmethod
    def of(cls, run: Run, inputs: Inputs | None = None) -> "Workspace":
        inputs = inputs or run.inputs
        latest, cls._latest = cls._latest, None  # not kept if anything below fails halfway
        if latest is None or latest.identity != cls._identity(run, inputs):
            del latest
            latest = cls(run, inputs)
        else:
            latest._update(inputs)
        cls._latest = latest
        return latest

    @classmethod
    def forget(cls) -> None:
        cls._latest = None

    def _update(self, inputs: Inputs) -> None:
        task, before, self.inputs = self.task, self.inputs, inputs
        if inputs["stop"] != before["stop"]:
            self.selection = pipeline.select_terms(
                task.source, task.options.term_count, inputs["requested"], inputs["stop"]
            )
        if any(inputs[name] != before[name] for name in ("accepted", "rejected", "noted")):
            task.decide(as_pairs(inputs["accepted"]), as_pairs(inputs["rejected"]))
            vars(self).pop("spellings", None)
            self._has_news = True

    @property
    def method(self) -> Method:
        if self._method is None or (self._has_news and not self._method.heed()):
            self._method = None  # freed before the next is built
            self._method = methods.build(self.task)
        self._has_news = False
        return self._method

    @cached_property
    def spellings(self) -> tuple[dict[int, tuple[str, ...]], ...]:
        """For each side, the keys that decisions about a unit may be filed under.

        A decision holds its own words, which this corpus may only have in another inflection.
        """
        pairs = self.inputs["accepted"] + self.inputs["rejected"]
        decided = ([pair[0] for pair in pairs] + self.inputs["noted"], [pair[1] for pair in pairs])
        sides = []
        for index, texts in zip((self.task.source, self.task.target), decided, strict=True):
            keys = dict(index.spellings_by_unit)
            for text in set(texts):
                if squash(text) not in index.spellings and (unit := index.find(text)) is not None:
                    keys[unit] = (*keys.get(unit, ()), squash(text))
            sides.append(keys)
        return tuple(sides)
