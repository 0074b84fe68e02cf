"""The combined method's signals in plain words."""

from collections.abc import Iterator

import numpy as np

from extraction.alignment.combined.coverage import Segments
from extraction.alignment.combined.signals import Shortlist, Signals
from extraction.alignment.compositional import known_reasons, parts_reason
from extraction.alignment.direct import shared_contexts
from extraction.alignment.encoder import meaning_reason
from extraction.messages import Message

# Below these, a signal is too weak to be worth a reader's time.
_SURE_PART = 0.25
_ALIKE = 0.4
_CLOSE_IN_MEANING = 0.55
_SHOWN = ("spelling", "rewriting", "meaning")


def explain(signals: Signals, shortlist: Shortlist, places: list[list[int]]) -> Iterator[list[list[Message]]]:
    """For each source, the reasons for the candidates at these places of its shortlist."""
    task = signals.task
    targets = [shortlist.targets[row, chosen].tolist() for row, chosen in enumerate(places)]
    rows = np.repeat(np.arange(len(places)), [len(chosen) for chosen in places])
    segments = Segments.of(signals.source_parts, shortlist.sources, whole=False)
    steps = iter(signals.coverage.steps(segments, rows, task.column[np.concatenate(targets)], _SURE_PART))
    contexts = shared_contexts(task, shortlist.carried, signals.pool_vectors, targets)
    for row, (source, nearby) in enumerate(zip(shortlist.sources.tolist(), contexts, strict=True)):
        values = {name: signal[row].tolist() for name, signal in shortlist.signals.items() if name in _SHOWN}
        explained = []
        for place, target, shared in zip(places[row], targets[row], nearby, strict=True):
            reasons = known_reasons(task, (source, target))
            if parts := next(steps):
                reasons.append(parts_reason(signals.source_parts, signals.target_parts, parts))
            if values["spelling"][place] >= _ALIKE:
                reasons.append(signals.cognate.reason((values["spelling"][place] + 1) / 2))
            elif values["rewriting"][place] >= _ALIKE:
                reasons.append(Message("Spelled as the dictionary's pairs would suggest"))
            if signals.encoder and values["meaning"][place] >= _CLOSE_IN_MEANING:
                reasons.append(meaning_reason(values["meaning"][place]))
            explained.append(reasons + shared or [Message("Only weak signs, such as a similar frequency")])
        yield explained
