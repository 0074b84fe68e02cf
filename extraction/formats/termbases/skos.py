"""SKOS and SKOS-XL, in RDF/XML or Turtle, as a thesaurus or as a termbase."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lxml import etree

from extraction.formats import limits
from extraction.formats.containers.xml import looks_like_xml, parse_xml
from extraction.formats.termbases import categories
from extraction.formats.termbases.entries import Entry, EntryTerm, Termbase
from extraction.formats.termbases.entry_merging import without_repeats
from extraction.formats.termbases.language_tags import UNDETERMINED, declared_tag
from extraction.formats.text.decoding import decode
from extraction.formats.text.layout import normalise
from extraction.languages import language_coded
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message, about_file

if TYPE_CHECKING:  # rdflib is slow to import
    from rdflib import Graph
    from rdflib.term import Node

_SKOS = "http://www.w3.org/2004/02/skos/core#"
_XL = "http://www.w3.org/2008/05/skos-xl#"
_STATUSES = {"prefLabel": "preferred", "altLabel": "admitted", "hiddenLabel": "deprecated"}
_LABELS = {space + name: status for name, status in _STATUSES.items() for space in (_SKOS, _XL)}


@dataclass
class Thesaurus:
    """The labels of concepts in each language, and which concepts are broader than which."""

    labels: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # concept, language; preferred first
    broader: list[tuple[str, str]] = field(default_factory=list)  # child, parent

    def labels_in(self, code: str) -> list[list[str]]:
        """Each concept's labels in one language, in the order of `labels`."""
        return [labels.get(code, []) for labels in self.labels.values()]

    def edges(self) -> list[tuple[int, int]]:
        """The pairs of `broader`, each concept as its position in `labels`."""
        place = {concept: number for number, concept in enumerate(self.labels)}
        return [(place[child], place[parent]) for child, parent in self.broader if child in place and parent in place]

    def bilingual_concepts(self, languages: LanguagePair) -> int:
        """The number of concepts that have a label in both languages."""
        return sum(languages.source in labels and languages.target in labels for labels in self.labels.values())

    @classmethod
    def merged(cls, thesauri: Iterable["Thesaurus"]) -> "Thesaurus":
        """One thesaurus of several. Concepts with the same URI become one."""
        whole = cls()
        for thesaurus in thesauri:
            for concept, by_language in thesaurus.labels.items():
                for code, labels in by_language.items():
                    known = whole.labels.setdefault(concept, {}).setdefault(code, [])
                    known += [label for label in labels if label not in known]
            whole.broader += [(child, parent) for child, parent in thesaurus.broader]
        return cls(dict(sorted(whole.labels.items())), sorted(set(whole.broader)))


def read_thesaurus(name: str, data: bytes) -> Thesaurus:
    """The labels in the supported languages, without hidden and deprecated ones, and the hierarchy."""
    from rdflib import SKOS

    with about_file(name):
        limits.check_file(data)
        graph = _parse(data)
        thesaurus = Thesaurus()
        for concept, terms in _terms(graph).items():
            for term in terms:
                text = " ".join(normalise(term.text).split())
                if text and (code := language_coded(term.language)) and not term.is_deprecated:
                    thesaurus.labels.setdefault(str(concept), {}).setdefault(code, []).append(text)
        if not thesaurus.labels:
            raise InputError("It holds no SKOS concept with a label in a supported language.")
        upward = {(str(child), str(parent)) for child, parent in graph.subject_objects(SKOS.broader)}
        downward = {(str(child), str(parent)) for parent, child in graph.subject_objects(SKOS.narrower)}
        thesaurus.broader = sorted(upward | downward)
        return thesaurus


def looks_like_turtle(name: str, data: bytes) -> bool:
    """Whether a file is Turtle or N-Triples, by its name or its first lines."""
    return name.lower().endswith((".ttl", ".nt")) or bool(re.search(rb"(?im)^\W{0,4}prefix\s+\S*:\s*<", data[:5000]))


def read_skos(data: bytes) -> Termbase:
    """An entry for each concept, with its URI as the identifier and its other properties as fields."""
    from rdflib import RDF, SKOS, URIRef

    graph = _parse(data)
    groupings = {one for kind in (SKOS.ConceptScheme, SKOS.Collection) for one in graph.subjects(RDF.type, kind)}
    termbase = Termbase([])
    for concept, terms in _terms(graph).items():
        if concept in groupings:
            continue
        entry = Entry(terms, str(concept) if isinstance(concept, URIRef) else "")
        for name, value, tag in _properties(graph, concept):
            if tag:
                categories.describe_language(entry, entry.section_key(tag), name, value)
            else:
                categories.describe_entry(entry, name, value)
        termbase.entries.append(entry)
    if not termbase.entries:
        raise InputError("It holds no SKOS concept with a label in a supported language.")
    if groupings:
        termbase.not_kept.append(
            Message("Concept schemes and collections are not kept ({count}).", count=len(groupings))
        )
    return termbase


def _parse(data: bytes) -> "Graph":
    from rdflib import Graph

    limits.check_entries(data.count(b"prefLabel"))  # before parsing, which takes minutes for millions
    is_xml = looks_like_xml(data) and not re.match(rb"\W*<[^<>\s]+>\s+<", data)  # N-Triples start with a URI
    # Written out again after our own parser has read it, so that rdflib meets no entity or DTD.
    source = etree.tostring(parse_xml(data)) if is_xml else re.sub("\r\n?", "\n", decode(data))
    try:
        return Graph().parse(data=source, format="xml" if is_xml else "turtle", publicID="urn:thesaurus/")
    except Exception as error:  # rdflib's parsers share no error class
        cause = " ".join(str(error).split())[:200]
        raise InputError("This is not SKOS in RDF/XML or Turtle ({cause}).", cause=cause) from error


def _terms(graph: "Graph") -> dict["Node", list[EntryTerm]]:
    """Each concept's labels, preferred first. In SKOS-XL a label is a resource, with its text as one property."""
    from rdflib import OWL, Literal, URIRef

    found: dict[Node, list[EntryTerm]] = {}
    for predicate, status in _LABELS.items():
        for concept, label in sorted(graph.subject_objects(URIRef(predicate)), key=lambda pair: tuple(map(str, pair))):
            is_plain = isinstance(label, Literal)
            for form in [label] if is_plain else graph.objects(label, URIRef(_XL + "literalForm")):
                term = EntryTerm.tagged(_tag(form) or UNDETERMINED, " ".join(str(form).split()))
                term.status = status
                for name, value, _ in [] if is_plain else _properties(graph, label):
                    categories.describe_term(term, name, value)
                found.setdefault(concept, []).append(term)
    limits.check_entries(len(found))  # a concept may lack a preferred label
    for concept, flag in graph.subject_objects(OWL.deprecated):
        for term in found.get(concept, ()):
            categories.set_status(term, categories.status_in("deprecated", str(flag)))
    # A file may give each label both ways.
    return {concept: without_repeats(terms) for concept, terms in found.items()}


def _properties(graph: "Graph", subject: "Node") -> list[tuple[str, str, str]]:
    """The name, value and language of each property but the labels."""
    from rdflib import RDF, BNode

    found = []
    for predicate, node in graph.predicate_objects(subject):
        if predicate != RDF.type and str(predicate) not in (*_LABELS, _XL + "literalForm"):
            # A definition may be a resource that holds its text.
            values = list(graph.objects(node, None if isinstance(node, BNode) else RDF.value)) or [node]
            name = re.split("[#/]", str(predicate))[-1]
            found += [(name, str(value).strip(), _tag(value)) for value in values if not isinstance(value, BNode)]
    return sorted(found)


def _tag(node: "Node") -> str:
    return declared_tag(getattr(node, "language", None) or "")
