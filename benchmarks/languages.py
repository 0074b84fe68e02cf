"""Dutch, the basic level, and a basic language with its spaCy model. Name some of the parts to run only those."""

import statistics
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import replace

from benchmarks.common import DATA, Benchmark, bilex, both, heading, row, scorer
from extraction.alignment import methods
from extraction.languages import all_languages, get_language, get_tagger
from extraction.languages.base import pairs
from extraction.languages.basic import orders
from extraction.languages.basic.language import basic
from extraction.languages.basic.vocabulary import WordClasses
from extraction.languages.grammar import Grammar

# The control: French in as many lines as Spanish has, and with none of the full language's rules.
BASIC_FRENCH = basic(
    "fr",
    "French",
    orders.LINKED,
    models=(),
    letters="àâçéèêëîïôùûœ",
    joints="de à avec en par sur pour sans sous contre entre et ou",
    links="de/d'/du/des à/au/aux en par sans",
    articles="le la les l'",
    function_words="""
        un une se me te lui leur leurs son sa ses notre ce cet cette ces cela celui celle il ils elle elles on nous je
        que qui quoi dont où quand comme si ne pas ni mais car donc ainsi aussi déjà encore très plus moins tant peu
        tout toute tous toutes autre autres même chaque quelque plusieurs certain tel dans vers chez depuis selon
        pendant après est sont être était soit été a ont avoir peut peuvent pouvoir doit doivent devoir faire deux trois
    """,
    classes=WordClasses(
        verbs="er>ons er>eons ir>issons ir>ons oir>ons re>ons re>sons",
        adjectives="ique ble if eux el >e",
        nouns="tion sion ité ance ence age isme",
        participles="[éiu]e?s?",
    ),
    grammar=Grammar(plurals=pairs("s>s x>x eau>eaux al>aux >s")),
    learned="electro>électro aero>aéro mega>méga geo>géo eco>éco",
    forms="not: non- in- a-; study: -logie; meter: -mètre",
    relational="ique>e ique>ie al> al>e aire>",
    references="références bibliographie",
    clitics=r"(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu)'",
)


@contextmanager
def using(language):
    """Puts the language in place of the one with its code."""
    languages = all_languages()
    usual, languages[language.code] = languages[language.code], language
    try:
        yield
    finally:
        languages[language.code] = usual


def measure(name, language, encoder=True):
    with using(language):
        benchmark = Benchmark(name, encoder=encoder)
        figures = benchmark.score(methods.build(benchmark.task))["all"]
        level = get_tagger(language.code).level
    row(name, level, "yes" if encoder else "no", figures["n"], both(figures))


def dutch():
    measure("dressage-nl-en", get_language("nl"))


def spanish():
    without_model = replace(get_language("es"), models=())
    measure("wind-es-en", without_model)
    measure("wind-es-en", without_model, encoder=False)
    if get_language("es").model:
        measure("wind-es-en", get_language("es"))


def french():
    measure("wind-fr-en", get_language("fr"))
    measure("wind-fr-en", BASIC_FRENCH)


def acter():
    domains = ("corp", "equi", "wind")
    heading("F1", *domains, "Mean")
    scores = []
    for folder in (DATA / "acter" / f"{domain}-nl" for domain in domains):
        with tempfile.NamedTemporaryFile() as output:
            bilex("terms", folder / "texts", "--lang", "nl", "--output", output.name)
            scores.append(scorer.terms(output.name, folder / "terms.tsv")["f1"])
    row("nl", *scores, f"{statistics.fmean(scores):.1f}")


if __name__ == "__main__":
    heading("Task", "Level", "Encoder", "Terms", "P@1 / P@20")
    for part in (dutch, spanish, french, acter):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
