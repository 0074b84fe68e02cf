"""The method "encoder": similarity of meaning, by a multilingual encoder that was pretrained on general text."""

from collections.abc import Iterable, Sequence

from extraction.alignment.method import ScoringMethod
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import Floats


def meaning_reason(similarity: float) -> Message:
    """The sentence that explains a cosine to a reviewer."""
    return Message("Close in meaning for the multilingual encoder ({percent}%)", percent=round(100 * similarity))


class ByMeaning(ScoringMethod):
    """Ranks the pool by the cosine of its vectors with the source term's."""

    def scores(self, sources: Sequence[Term]) -> Floats:
        return self.task.encode([term.text for term in sources]) @ self.task.pool_encodings.T

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        for cosines, chosen in zip(self.scores(sources), columns, strict=True):
            yield [[meaning_reason(cosine)] for cosine in cosines[chosen].tolist()]
