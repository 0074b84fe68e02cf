"""A model's answers in a store, so that the command line pays for no term twice."""

import hashlib
import json

from extraction.store import Store
from extraction.suggestions.asking import Answer
from extraction.suggestions.prompts import Topic


class StoredAnswers:
    """One model's answers on one topic, each in a file of the store.

    The names hold no format version, since answers are not computed and stay good from release to release.
    """

    def __init__(self, store: Store, model: str, topic: Topic) -> None:
        self.store, self.model, self.topic = store, model, topic

    def get(self, term: str) -> Answer | None:
        """The stored answer for the term, or None if there is none or it is damaged."""
        try:
            return Answer(*json.loads(self.store.get(self._name(term)) or b""))
        except (ValueError, TypeError):
            return None

    def put(self, answer: Answer) -> None:
        """Stores the answer, in place of any earlier one for its term."""
        self.store.put(self._name(answer.term), json.dumps(answer).encode())

    def _name(self, term: str) -> str:
        asked = json.dumps([self.model, [*self.topic.languages, self.topic.subject], term])
        return f"answers/{hashlib.sha256(asked.encode()).hexdigest()[:40]}.json"
