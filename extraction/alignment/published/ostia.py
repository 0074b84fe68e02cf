"""OSTIA (Oncina, García and Vidal): a subsequential transducer inferred from example pairs."""

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, repeat
from os.path import commonprefix

from extraction.alignment.pairs import Pair
from extraction.alignment.rewriting import letter_outputs

Edge = tuple[str, int]  # output, next state


class Ostia:
    """A transducer that is inferred from example pairs.

    Ostia([("a", "AE"), ("ab", "ABF")]).translate("ab") gives "ABF".

    Where an input has several outputs, the first counts. The paper starts from a tree that writes each output
    as early as it can, which for a word with a prefix of its own is all at once. With `aligned`, the tree writes
    no letter before it has read the one that it comes from, so that merged states share rules, not whole words.
    """

    def __init__(self, pairs: Iterable[Pair], aligned: bool = False) -> None:
        self.edges: list[dict[str, Edge]] = [{}]
        self.final: list[str | None] = [None]
        self._examples: Counter[int] = Counter()  # that pass through each state
        self._matched = 0  # output letters that the merge under trial found in common
        first_outputs: dict[str, str] = {}
        for word, translation in pairs:
            first_outputs.setdefault(word, translation)
        self._build_tree(first_outputs.items(), aligned)
        self._kept = {0: None}  # the states that no earlier state could absorb, in order
        # Changes made by the merge under trial: a state, a letter ("" for its final output), the old value.
        self._undo: list[tuple[int, str, Edge | str | None]] = []
        self._merge_states()

    def translate(self, word: str) -> str | None:
        """The word's output; None if the machine rejects it."""
        state, output = 0, ""
        for letter in word:
            if letter not in self.edges[state]:
                return None
            emitted, state = self.edges[state][letter]
            output += emitted
        final = self.final[state]
        return None if final is None else output + final

    def __len__(self) -> int:
        return len(self._kept)

    def _build_tree(self, pairs: Iterable[Pair], aligned: bool) -> None:
        """The prefix tree of the inputs. On reaching a state it has written what all its examples agree on."""
        written = [""]
        for word, translation in pairs:
            state = 0
            allowed = accumulate(letter_outputs(word, translation)) if aligned else repeat(translation)
            for letter, output in zip(word, allowed, strict=False):
                if letter not in self.edges[state]:
                    self.edges[state][letter] = ("", len(self.edges))
                    self.edges.append({})
                    self.final.append(None)
                    written.append(output)
                state = self.edges[state][letter][1]
                written[state] = commonprefix([written[state], output])
                self._examples[state] += 1
            self.final[state] = translation
        for state, (edges, final) in enumerate(zip(self.edges, self.final, strict=True)):
            done = len(written[state])
            self.edges[state] = {letter: (written[child][done:], child) for letter, (_, child) in edges.items()}
            self.final[state] = None if final is None else final[done:]

    def _merge_states(self) -> None:
        """In Oncina's data-driven order: states that most examples pass through first, each into the state
        that it shares most output with. By length and spelling alone, early merges are made on no evidence.
        """
        waiting = [self._turn(0, letter) for letter in self.edges[0]]
        while waiting:
            waiting.sort(reverse=True)
            *_, parent, letter = waiting.pop()
            output, state = self.edges[parent][letter]
            gains = {}
            for kept in self._kept:
                self._set_edge(parent, letter, (output, kept))
                if self._fold(kept, state):
                    gains[kept] = self._matched
                self._roll_back()
            if gains:
                best = max(gains, key=gains.__getitem__)
                self._set_edge(parent, letter, (output, best))
                self._fold(best, state)
                opened = [(at, new) for at, new, old in self._undo if new and old is None and at in self._kept]
                self._undo.clear()
                self._matched = 0
            else:
                self._kept[state] = None
                opened = [(state, next_letter) for next_letter in self.edges[state]]
            waiting += [self._turn(*edge) for edge in opened]

    def _turn(self, parent: int, letter: str) -> tuple[int, int, str]:
        return -self._examples[self.edges[parent][letter][1]], parent, letter

    def _fold(self, into: int, state: int) -> bool:
        """Folds the tree under `state` into `into`. False if that contradicts an example."""
        final = self.final[state]
        if final is not None and final != self.final[into]:
            if self.final[into] is not None:
                return False
            self._set_final(into, final)
        for letter, (output, child) in list(self.edges[state].items()):
            if letter not in self.edges[into]:
                self._set_edge(into, letter, (output, child))
                continue
            other_output, other = self.edges[into][letter]
            if not output.startswith(other_output):
                # Output can only be pushed back into a state that has a single way in.
                if other in self._kept:
                    return False
                shared = commonprefix([output, other_output])
                self._push_back(other, other_output[len(shared) :])
                self._set_edge(into, letter, (shared, other))
                other_output = shared
            self._matched += len(other_output)
            self._push_back(child, output[len(other_output) :])
            if not self._fold(other, child):
                return False
        return True

    def _push_back(self, state: int, output: str) -> None:
        if output:
            for letter, (old, child) in list(self.edges[state].items()):
                self._set_edge(state, letter, (output + old, child))
            if (final := self.final[state]) is not None:
                self._set_final(state, output + final)

    def _set_edge(self, state: int, letter: str, edge: Edge) -> None:
        self._undo.append((state, letter, self.edges[state].get(letter)))
        self.edges[state][letter] = edge

    def _set_final(self, state: int, output: str) -> None:
        self._undo.append((state, "", self.final[state]))
        self.final[state] = output

    def _roll_back(self) -> None:
        self._matched = 0
        while self._undo:
            state, letter, old = self._undo.pop()
            if isinstance(old, tuple):
                self.edges[state][letter] = old
            elif letter:
                del self.edges[state][letter]
            else:
                self.final[state] = old
