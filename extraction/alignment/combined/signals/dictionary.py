"""Whether a dictionary lists the pair. Its sense may not be the subject's, so evidence can outweigh it."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.signals.base import Signal, Values, Weight
from extraction.alignment.compositional import listed_reason
from extraction.messages import Message


class Dictionary(Signal):
    weights = {"listed": Weight(3.0, 3.0)}
    order = 10
    reads_own_entries = True

    def measure(self, pairs: Pairs) -> Values:
        return {"listed": pairs.are_in(self.task.listed).astype(np.float32)}

    def explain(self, pairs: Pairs, values: Values) -> Sequence[Message | None]:
        return [listed_reason(entry.origin) if entry else None for entry in pairs.entries(self.task.listed)]
