"""French."""

import re
from collections.abc import Iterator

from extraction.languages import tags
from extraction.languages.base import Language, Tagger, Token, VariantRule, pairs, senses, words
from extraction.languages.fr.grammar import GRAMMAR
from extraction.languages.segmenter import Segmenter
from extraction.languages.spacy_tagger import LemmaTables, SpacyTagger

MODELS = ("fr-core-news-sm",)
SEGMENTER = Segmenter(
    abbreviations=words("cf fig éq eq etc ex vol pp al mm mme dr réf art chap env"),
    clitics=r"(?:[cdjlmnst]|qu|jusqu|lorsqu|puisqu|quoiqu)'|aujourd'hui",
    not_after_hyphen=r"(?:t-)?(?:ils?|elles?|on|je|nous|vous|ce|ci|là|le|la|les|moi|en|y)(?![\w-])",
)
ARTICLES = words("le la les l'")
LINKS = dict(pairs("de>de d'>de du>de des>de à>à au>à aux>à en>en par>par sur>sur sans>sans sous>sous contre>contre"))
FUNCTION_WORDS = words("""
    le la les l' un une de d' du des à au aux en par sur sans sous contre et ou pour dans avec entre vers chez
    depuis pendant selon parmi lors afin ainsi alors aussi donc mais car ni or si que qu' qui quoi dont où quand
    comme non ne n' plus moins très trop peu tant bien encore déjà toujours jamais souvent ici là ci puis enfin
    cependant toutefois néanmoins ce cet cette ces c' cela ceci ça celui celle ceux celles il ils elle elles on
    nous vous je j' tu me m' te t' se s' lui leur leurs y eux mon ma mes ta tes sa ses notre nos votre vos tout
    tous toute toutes autre autres même mêmes tel telle tels telles quel quelle quels quelles quelque quelques
    chaque chacun chacune plusieurs certain certaine certains certaines aucun aucune lequel laquelle lesquels
    lesquelles est sont être était étaient sera seront serait soit soient étant a ont avoir avait avaient aura
    ayant peut peuvent doit doivent faut lorsque lorsqu' puisque jusqu' etc cf
""")
_BY_PART_OF_SPEECH = {
    "NOUN": tags.NOUN,
    "PROPN": tags.NAME,
    "X": tags.NAME,
    "ADJ": tags.ADJECTIVE,
    "VERB": tags.VERB,
    "ADV": tags.ADVERB,
    "NUM": tags.NUMBER,
}
_PARTICIPLE = re.compile(r"(é|ée|és|ées|[iu]e?s?|[st]e?s?)$")
_DEVERBAL = re.compile(r"(?<!r)e$|ant$")  # nouns that the lexicon knows only as verb forms: "attaque"
_DOUBTFUL = re.compile(r"(?<=[DP])[AX](?![NEAC])|(?<=P)V|(?<=N)N")
_AGREEMENT = pairs("elle>el enne>en euse>eux ive>if ale>al ée>é ante>ant ente>ent ière>ier")


def closed_class(word: str) -> str | None:
    return LANGUAGE.closed_class(word, ("et", "ou"))


def interpret(form: str, label: str, lexicon: LemmaTables) -> tuple[str, str]:
    word = form.lower()
    features = dict(feature.split("=") for feature in label.split("|"))
    tag = _BY_PART_OF_SPEECH.get(features["POS"], tags.FUNCTION)
    singular = LANGUAGE.uninflected(word)
    noun = singular in lexicon.known["noun"] or word in lexicon.known["noun"]
    adjective, verb = lexicon.lemma(word, "adj"), lexicon.lemma(word, "verb")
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

    if tag == tags.VERB and is_participle and _PARTICIPLE.search(word):
        return verb or word, tags.PARTICIPLE
    if tag == tags.VERB:
        return verb or word, tag
    if tag == tags.ADJECTIVE:
        return adjective or _masculine(singular), tag
    return (singular if tag == tags.NOUN else word), tag


def _masculine(adjective: str) -> str:
    endings = (adjective.removesuffix(old) + new for old, new in _AGREEMENT if adjective.endswith(old))
    return next(endings, adjective)


def _reconsider(token: Token, word: str, lexicon: LemmaTables) -> Token:
    """What opens a noun phrase and is all of it is a noun: "les éoliennes à axe vertical". What follows may not be."""
    singular = LANGUAGE.uninflected(word)
    if token.tag == tags.NOUN:
        verb = singular not in lexicon.known["noun"] and word.endswith("e") and lexicon.lemma(word, "verb")
        return token._replace(lemma=verb, tag=tags.VERB) if verb else token
    is_noun = {
        tags.ADJECTIVE: True,
        tags.VERB: singular != token.lemma and singular.endswith("e"),
        tags.FUNCTION: word not in FUNCTION_WORDS and len(word) > 5,
    }
    return token._replace(lemma=singular, tag=tags.NOUN) if is_noun[token.tag] else token


def load_tagger() -> Tagger:
    tagger = SpacyTagger(MODELS, "morphologizer", SEGMENTER, interpret, closed_class)

    def tag(text: str) -> Iterator[list[Token]]:
        for sentence in tagger(text):
            for match in _DOUBTFUL.finditer("".join([token.tag for token in sentence])):
                token = sentence[match.start()]
                sentence[match.start()] = _reconsider(token, text[token.start : token.end].lower(), tagger.lexicon)
            yield sentence

    return tag


_NOMINAL = "A?N[AKNE]{0,3}"
_COMPLEMENT = f"PD?(?:{_NOMINAL}|E{{1,2}})"

LANGUAGE = Language(
    code="fr",
    name="French",
    aliases=words("french français francais française französisch fra fre フランス語 仏語"),
    requires=(("spacy",), MODELS),
    load_tagger=load_tagger,
    patterns=(
        f"{_NOMINAL}(?:{_COMPLEMENT}){{0,2}}",
        "N[AK]C[AK]",
        "NPD?NCPD?N",
    ),
    variant_rules=(
        VariantRule("coordination", "(N)PD?NC(PD?N)", (1, 2)),
        VariantRule("coordination", "(NPD?N)CPD?N", (1,)),
        VariantRule("coordination", "(N)[AK]C([AK])", (1, 2)),
        VariantRule("coordination", "(N[AK])C[AK]", (1,)),
        VariantRule("modification", "(N)[AK]+(PD?[NE].*)", (1, 2)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
        VariantRule("modification", "(N[AKN]|NPD?N)[AK]", (1,)),
        VariantRule("modification", "(N)[AK]([AK])", (1, 2)),
    ),
    function_words=FUNCTION_WORDS,
    grammar=GRAMMAR,
    articles=ARTICLES,
    links=LINKS,
    head_first=True,
    inflections=pairs("eaux>eau yaux>yau iaux>ial aux>al eux>eu ss>ss s>"),
    invariants=words("cours fois mois fonds sens temps corps poids taux faux prix choix flux pays vers gris"),
    irregulars=dict(pairs("travaux>travail matériaux>matériau yeux>oeil vitraux>vitrail coraux>corail")),
    spellings=(("î", "i"), ("û(?=t)", "u")),
    numbered_nouns=words("type classe phase stade catégorie grade"),
    prefixes=tuple(
        "hyper hypo anti auto inter intra multi micro macro méga kilo sous sur pré post non semi poly bio".split()
    ),
    relational_endings=pairs("""
        ique>e ique>ie ique> étique>ète étique>ie atique>e aire> aire>e ulaire>le al> al>e ial> ial>e el> el>e
        nel> iel>e iel> tiel>ce if>ion ien> ien>e eux> eux>e ier> ier>e ier>et oire>ion
    """),
    relational_nouns=dict(
        pairs("""
            pondéral>poids cardiaque>cœur hépatique>foie rénal>rein pulmonaire>poumon gastrique>estomac
            cérébral>cerveau sanguin>sang osseux>os oculaire>œil cutané>peau mammaire>sein solaire>soleil
            lunaire>lune marin>mer maritime>mer terrestre>terre aérien>air aquatique>eau hydrique>eau
            thermique>chaleur lumineux>lumière sonore>son urbain>ville scolaire>école annuel>année mensuel>mois
            horaire>heure temporel>temps corporel>corps juridique>droit légal>loi fiscal>impôt monétaire>monnaie
            ferroviaire>rail forestier>forêt nocturne>nuit électrique>électricité adipeux>graisse
            pancréatique>pancréas financier>finance manuel>main vocal>voix
        """)
    ),
    combining_forms=senses("""
        high: hyper- haut élevé; low: hypo- bas faible; over: sur- supra-; under: sous- sub- infra-;
        against: anti- contre-; self: auto-; between: inter-; within: intra- endo- interne; not: non- in- im- a-;
        many: multi- poly- pluri- multiple; one: mono- uni-; two: bi- deux; three: tri- trois; half: semi- hémi- demi-;
        small: micro- mini- petit; large: macro- grand; million: méga-; thousand: kilo-; before: pré-;
        after: post-; again: re- ré-; equal: iso- égal; far: télé-; life: bio- vie biologique;
        water: hydro- aqua- eau; air: aéro- air; earth: géo- terre; heat: thermo- chaleur; light: photo- lumière;
        electricity: électro- électricité électrique; ecology: éco- écologique; heart: cardio- cœur;
        blood: hémo- hémato- -émie sang; nerve: neuro- nerf; liver: hépato- foie; kidney: néphro- rein;
        stomach: gastro- estomac; lung: pneumo- poumon; bone: ostéo- os; skin: dermato- dermo- peau;
        muscle: myo- muscle; vessel: angio- vaso- vaisseau; sugar: glyco- gluco- sucre; fat: lipo- graisse;
        cell: cyto- -cyte cellule; disease: patho- -pathie maladie; pain: -algie douleur;
        inflammation: -ite inflammation; study: -logie étude; measure: -métrie mesure; meter: -mètre;
        treatment: -thérapie traitement; removal: -ectomie ablation; writing: -graphie; shape: morpho- forme
    """),
    reference_headings=words("références bibliographie webographie"),
    entry_noise=r"^(?:le|la|les|un|une) (?=\S+$)|^l'(?=\S+$)|,? (?:n\.? ?[fm]\.?(?: ?pl\.?)?|[fm]\.|adj\.|v\.)$",
)
