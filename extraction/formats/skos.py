"""Thesauri in SKOS, as RDF/XML or Turtle."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from lxml import etree

from extraction.formats import limits
from extraction.formats.decoding import decode
from extraction.formats.layout import normalise
from extraction.formats.xml import looks_like_xml, parse_xml
from extraction.languages import all_languages
from extraction.messages import InputError, about_file


@dataclass
class Thesaurus:
    labels: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # concept, language; preferred first
    broader: list[tuple[str, str]] = field(default_factory=list)  # child, parent

    def labels_in(self, code: str) -> list[list[str]]:
        return [labels.get(code, []) for labels in self.labels.values()]

    def edges(self) -> list[tuple[int, int]]:
        """`broader` by the concepts' positions in `labels`."""
        place = {concept: number for number, concept in enumerate(self.labels)}
        return [(place[child], place[parent]) for child, parent in self.broader if child in place and parent in place]

    def bilingual_concepts(self, source: str, target: str) -> int:
        return sum(source in labels and target in labels for labels in self.labels.values())

    @classmethod
    def merged(cls, thesauri: Iterable["Thesaurus"]) -> "Thesaurus":
        """Files of one language each meet on their concepts' URIs."""
        whole = cls()
        for thesaurus in thesauri:
            for concept, by_language in thesaurus.labels.items():
                for code, labels in by_language.items():
                    known = whole.labels.setdefault(concept, {}).setdefault(code, [])
                    known += [label for label in labels if label not in known]
            whole.broader += [(child, parent) for child, parent in thesaurus.broader]
        return cls(dict(sorted(whole.labels.items())), sorted(set(whole.broader)))


def read_thesaurus(name: str, data: bytes) -> Thesaurus:
    from rdflib import SKOS, Graph, Literal

    with about_file(name):
        limits.check_file(data)
        limits.check_entries(data.count(b"prefLabel"))  # before parsing, which takes minutes for millions
        graph = Graph()
        is_xml = looks_like_xml(data)
        # Written out again after our own parser has read it, so that rdflib meets no entity or DTD.
        source = etree.tostring(parse_xml(data)) if is_xml else re.sub("\r\n?", "\n", decode(data))
        try:
            graph.parse(data=source, format="xml" if is_xml else "turtle", publicID="urn:thesaurus/")
        except Exception as error:  # rdflib's parsers share no error class
            cause = " ".join(str(error).split())[:200]
            raise InputError("This is not SKOS in RDF/XML or Turtle ({cause}).", cause=cause) from error
        thesaurus = Thesaurus()
        for predicate in (SKOS.prefLabel, SKOS.altLabel):
            for concept, label in sorted(graph.subject_objects(predicate)):
                code = (label.language or "").partition("-")[0].lower() if isinstance(label, Literal) else ""
                if code in all_languages() and (text := " ".join(normalise(str(label)).split())):
                    thesaurus.labels.setdefault(str(concept), {}).setdefault(code, []).append(text)
        if not thesaurus.labels:
            raise InputError("It holds no SKOS concept with a label in a supported language.")
        limits.check_entries(len(thesaurus.labels))  # a concept may lack a preferred label
        upward = {(str(child), str(parent)) for child, parent in graph.subject_objects(SKOS.broader)}
        downward = {(str(child), str(parent)) for parent, child in graph.subject_objects(SKOS.narrower)}
        thesaurus.broader = sorted(upward | downward)
        return thesaurus
