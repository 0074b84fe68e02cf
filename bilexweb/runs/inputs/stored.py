"""What a run works from. It is written once, when the run is planned, as one flat JSON object in `Run.inputs`.

A stored run lacks the keys that were added after it, so every field has a default that is right for such a run.
"""

from dataclasses import dataclass, field, fields, replace
from typing import Any, TypedDict

from bilexweb.corpora.models import Resource
from bilexweb.runs.models import Run
from extraction import indexing, store
from extraction.alignment.options import Options
from extraction.alignment.pairs import Decisions, Equivalent, Pair
from extraction.pipeline.corpus import DocumentInput, SideInput

# A run takes every resource of these kinds. Of the reference lists, only an evaluation takes one.
RESOURCE_KINDS = [kind for kind in Resource.Kind.values if kind != Resource.Kind.REFERENCE]
QUICK = "is_quick"  # the only key of a run that is not planned yet: whether it is a quick update


class ResourceInput(TypedDict):
    id: int
    name: str
    file: str


@dataclass(frozen=True)
class Feedback:
    """What users have decided and asked for. An update or a lookup takes today's, and keeps the other inputs."""

    accepted: list[list[str]] = field(default_factory=list)  # [source, target]
    rejected: list[list[str]] = field(default_factory=list)
    noted: list[str] = field(default_factory=list)  # source terms with a verdict of their own
    requested: list[str] = field(default_factory=list)
    stop: list[str] = field(default_factory=list)
    equivalents: list[list[str]] = field(default_factory=list)  # [source, a third language, its term there]
    last_answer: int = 0  # the id of the connected model's latest stored answer

    def __add__(self, other: "Feedback") -> "Feedback":
        return Feedback(**{name: items + getattr(other, name) for name, items in vars(self).items()})

    def changes_since(self, earlier: "Feedback") -> list[Pair]:
        """The pairs whose verdict is another now."""
        accepted = set(as_pairs(self.accepted)) ^ set(as_pairs(earlier.accepted))
        rejected = set(as_pairs(self.rejected)) ^ set(as_pairs(earlier.rejected))
        return sorted(accepted | rejected)

    def decisions(self) -> Decisions:
        equivalents = tuple(Equivalent(*row) for row in self.equivalents)
        return Decisions(tuple(as_pairs(self.accepted)), tuple(as_pairs(self.rejected)), equivalents)


@dataclass(frozen=True)
class Inputs:
    sides: list[SideInput] = field(default_factory=list)  # source and target
    resources: dict[str, list[ResourceInput]] = field(default_factory=dict)  # by kind, for each of RESOURCE_KINDS
    reference: list[str] = field(default_factory=list)  # the file of an evaluation's reference list, if it has one
    # Owners' corrections to the pairs of documents, each as a source and a target `Document.key`.
    paired: list[list[str]] = field(default_factory=list)
    unpaired: list[list[str]] = field(default_factory=list)
    feedback: Feedback = field(default_factory=Feedback)
    format_version: int = 1  # of the arrays that `sides` name
    encoder: str | None = None  # its fingerprint; "" if the run goes without one, and None if the run did not record it
    kept_from: int | None = None  # for a quick update, the id of the run whose lists it may keep

    @classmethod
    def of(cls, run: Run) -> "Inputs":
        stored = run.inputs
        resources = {kind: stored.get(kind, []) for kind in RESOURCE_KINDS}
        feedback = Feedback(**_fields_in(stored, Feedback))
        return cls(**_fields_in(stored, cls), resources=resources, feedback=feedback)

    def to_json(self) -> dict[str, Any]:
        plain = {name: value for name, value in vars(self).items() if name not in ("resources", "feedback")}
        return plain | self.resources | vars(self.feedback)

    def files(self) -> list[str]:
        """The stored files that these inputs name."""
        names = list(self.reference)
        for side in self.sides:
            names.append(side["index"])
            names += [document["file"] for document in side["documents"]]
            names += [document["segments"] for document in side["documents"] if document.get("segments")]
        for resources in self.resources.values():
            names += [resource["file"] for resource in resources]
        return names

    def renewed(self) -> "Inputs":
        """The same, with the names that its indexes have in today's format and with today's taggers."""
        sides = [side_input(side["language"], side["documents"]) for side in self.sides]
        return replace(self, sides=sides, format_version=store.FORMAT_VERSION)

    @property
    def has_old_format(self) -> bool:
        return bool(self.sides) and self.format_version < store.FORMAT_VERSION


def side_input(code: str, documents: list[DocumentInput]) -> SideInput:
    """A side with these documents, and the name that its index has today."""
    digests = [[document["name"], *document["chunks"]] for document in documents]
    return SideInput(language=code, index=indexing.index_name(digests, code), documents=documents)


def options_of(run: Run) -> Options:
    """The run's options. One that was added since has its default."""
    return Options(**_fields_in(run.options, Options))


def as_pairs(rows: list[list[str]]) -> list[Pair]:
    return [(source, target) for source, target in rows]


def _fields_in(stored: dict[str, Any], dataclass_type: Any) -> dict[str, Any]:
    return {one.name: stored[one.name] for one in fields(dataclass_type) if one.name in stored}
