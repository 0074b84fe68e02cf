"""What can be told about a pair of terms without translating anything."""

from collections.abc import Mapping

import numpy as np

from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.spelling import lower
from extraction.terms.index import Floats
from extraction.tokens import Integers


class Traits:
    def __init__(self, task: Task) -> None:
        self.task = task
        target, pool = task.target, task.pool
        # Where modifiers come first, a phrase with a preposition is rarely the established term.
        joints = set() if target.language.head_first else {tags.LINK, tags.ARTICLE, tags.AND}
        self.of_targets = {
            "termhood": target.termhood[pool],
            "fragment": target.measures["fragment"][pool],
            "loose": np.array([not joints.isdisjoint(target.tags[unit]) for unit in pool.tolist()], np.float32),
            "foreign": self._foreignness(),
        }

    def prior(self, weights: Mapping[str, float]) -> Floats:
        """For each target, the part of its score that is much the same for any source."""
        frequent = 0.3 * np.log(self.task.target.frequency[self.task.pool])
        return frequent + sum(weights[name] * values for name, values in self.of_targets.items())

    def of(self, sources: Integers, columns: Integers, extra_atoms: Integers) -> dict[str, Floats]:
        source, target = self.task.source, self.task.target
        sources, targets = sources[:, None], self.task.pool[columns]
        share = np.maximum(source.frequency[sources], 1) / source.word_count
        ratio = np.log(target.frequency[targets] / target.word_count / share)
        ours, theirs = source.head_tags[sources], target.head_tags[targets]
        nouns = [tags.NOUN, tags.NAME]
        return {name: values[columns] for name, values in self.of_targets.items()} | {
            "rarer": np.maximum(-ratio, 0),
            "commoner": np.maximum(ratio, 0),
            "specificity_gap": np.abs(
                target.measures["specificity"][targets] - source.measures["specificity"][sources]
            ),
            "other_class": (ours != theirs) & ~(np.isin(ours, nouns) & np.isin(theirs, nouns)),
            "verb": (theirs == tags.VERB) & (ours != tags.VERB),
            "longer": np.maximum(extra_atoms, 0),
            "other_length": np.abs(target.length[targets] - source.length[sources]),
        }

    def _foreignness(self) -> Floats:
        """How much more a target's words belong to the source language, as untranslated quotations do."""
        target, pool = self.task.target, self.task.pool
        ours, theirs = self.task.source.language, target.language
        words = target.incidence([target.pieces[unit] for unit in pool.tolist()])
        leaning = np.ones(len(target))
        # In another script, a Latin word is a name or a code that is meant to stay as it is.
        for word in () if self.task.across_scripts else np.unique(words.indices).tolist():
            text = lower(target.texts[word])
            leaning[word] = ours.general_frequencies.get(text, 0) / (theirs.general_frequencies.get(text, 0) + 1e-7)
        return words @ np.log(np.clip(leaning, 1, 20)) / words.sum(axis=1)
