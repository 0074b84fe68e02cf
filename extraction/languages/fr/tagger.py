"""Tagging French with spaCy's `fr_core_news_sm`."""

import re
from collections.abc import Iterator

from extraction.languages import tags
from extraction.languages.base import pairs, words
from extraction.languages.grammar import reversed_endings, with_endings
from extraction.languages.segmenter import Segmenter
from extraction.languages.spacy_tagger import SpacyTagger, read_universal
from extraction.languages.tagger import Token

_PARTICIPLE = re.compile(r"(é|ée|és|ées|[iu]e?s?|[st]e?s?)$")
_DEVERBAL = re.compile(r"(?<!r)e$|ant$")  # nouns that the lexicon knows only as verb forms: "attaque"
_BEFORE_VERBS = words("je j' tu il elle on qui ne n' se s'")
_SUBJECT = "U"  # stands for one of those among a sentence's tags
_DOUBTFUL = re.compile(r"(?<=[DP])[AX](?![NEAC])|(?<=P)V|(?<=[NU])N")
_AGREEMENT = pairs("elle>el enne>en euse>eux ive>if ale>al ée>é ante>ant ente>ent ière>ier")


class FrenchTagger(SpacyTagger):
    """Tags French. The small model's labels are corrected by its own word lists, and by each word's neighbours."""

    model_name = "fr_core_news_sm"
    segmenter = Segmenter(
        abbreviations=words("cf fig éq eq etc ex vol pp al mm mme dr réf art chap env"),
        clitics=r"(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|quoiqu)'|aujourd'hui",
        not_after_hyphen=r"(?:t-)?(?:ils?|elles?|on|je|nous|vous|ce|ci|là|le|la|les|moi|en|y)(?![\w-])",
    )

    def __call__(self, text: str) -> Iterator[list[Token]]:
        for sentence in super().__call__(text):
            letters = "".join([_SUBJECT if token.lemma in _BEFORE_VERBS else token.tag for token in sentence])
            for match in _DOUBTFUL.finditer(letters):
                token = sentence[match.start()]
                sentence[match.start()] = self._reconsidered(token, text[token.start : token.end].lower())
            yield sentence

    def interpret(self, form: str, label: str) -> tuple[str, str]:
        """The lemma and tag of a content word, in a class that the model's lists allow."""
        word = form.lower()
        tag, features = read_universal(label)
        singular = self.language.uninflected(word)
        noun = singular in self.tables.known["noun"] or word in self.tables.known["noun"]
        adjective, verb = self.tables.lemma(word, "adj"), self.tables.lemma(word, "verb")
        is_participle = features.get("VerbForm") == "Part" and features.get("Tense") == "Past"
        # The small model often gives a word a class that the lexicon rules out.
        if tag == tags.NAME and form.islower():
            tag = tags.NOUN
        if (tag == tags.VERB and not verb) or (tag == tags.ADVERB and not word.endswith("ment")):
            unknown = tags.ADJECTIVE if is_participle else tag
            tag = tags.NOUN if noun else tags.ADJECTIVE if adjective else unknown
        may_be_noun = noun or (tag == tags.NOUN and _DEVERBAL.search(singular))
        if tag in (tags.NOUN, tags.NAME, tags.ADJECTIVE, tags.ADVERB) and verb and not may_be_noun and not adjective:
            tag, is_participle = tags.VERB, bool(re.search("ée?s?$", word))
        if tag == tags.NOUN and adjective and not noun:
            tag = tags.ADJECTIVE
        if tag == tags.ADJECTIVE and noun and not adjective:
            tag = tags.NOUN
        if tag in (tags.NOUN, tags.ADJECTIVE) and not noun and self._is_adverb(word):
            tag = tags.ADVERB

        if tag == tags.VERB and is_participle and _PARTICIPLE.search(word):
            return verb or word, tags.PARTICIPLE
        if tag == tags.VERB:
            return verb or word, tag
        if tag == tags.ADJECTIVE:
            return adjective or next(with_endings(singular, _AGREEMENT), singular), tag
        return (singular if tag == tags.NOUN else word), tag

    def _is_adverb(self, word: str) -> bool:
        """Whether it is made from a known adjective: "latéralement"."""
        bases = with_endings(word, reversed_endings(self.language.grammar.derivations["adverb"]))
        return any(base in self.tables.known["adj"] for base in bases)

    def _reconsidered(self, token: Token, word: str) -> Token:
        """The token as a noun if it is all of a noun phrase ("les éoliennes à"), or as a verb if it follows one."""
        singular = self.language.uninflected(word)
        if token.tag == tags.NOUN:
            verb = singular not in self.tables.known["noun"] and word.endswith("e") and self.tables.lemma(word, "verb")
            return token._replace(lemma=verb, tag=tags.VERB) if verb else token
        is_noun = {
            tags.ADJECTIVE: True,
            tags.VERB: singular != token.lemma and singular.endswith("e"),
            tags.FUNCTION: word not in self.language.function_words and len(word) > 5,
        }
        return token._replace(lemma=singular, tag=tags.NOUN) if is_noun[token.tag] else token


TAGGER = FrenchTagger
