"""Dutch."""

from collections.abc import Iterator
from functools import cache

from extraction.languages import tags
from extraction.languages.base import Language, Tagger, Token, VariantRule, pairs, senses, words
from extraction.languages.hanta import HantaModel
from extraction.languages.nl.grammar import GRAMMAR
from extraction.languages.nl.lemmas import Lemmatiser
from extraction.languages.segmenter import Segmenter, is_word

SEGMENTER = Segmenter(
    abbreviations=words("afb art bijv blz bv ca dhr dr enz etc evt fig incl mevr nr prof resp tab vgl zgn al"),
    clitics=r"(?:\w+-)?[^\W\d_]+'(?:s|n|tjes?)\b",  # "pony's" is one word
)
ARTICLES = words("de het")
LINKS = dict(pairs("van>van der>van voor>voor met>met in>in op>op aan>aan"))
FUNCTION_WORDS = words("""
    de het een der en of van voor met in op aan te ten ter bij naar om uit door over onder tot tegen tussen zonder na
    als dan dat die dit deze wat wie waar welke er hier daar niet geen ook nog al wel zo maar want omdat dus toch hij
    zij ze we wij je jij u ik men hem haar hun zich zijn z'n ons onze uw is was waren ben bent wordt worden werd werden
    heeft hebben hebt had kan kunnen kun kunt moet moeten zal zullen zou zouden mag mogen wil andere ander alle elke
    zo'n m'n zeer heel meer veel minder echter reeds eigen enz etc
""")
_BY_LABEL = {"N": tags.NOUN, "ADJ": tags.ADJECTIVE, "WW": tags.VERB, "TW": tags.NUMBER}
_LONGEST_WORD = 60  # the analyser's time grows with the square of the length
_SHORTEST_LAST_PART = 4


def _tag_of(label: str) -> str:
    """Labels are those of the Spoken Dutch Corpus, such as "WW(vd,prenom,met-e)"."""
    if label.startswith(("N(eigen", "SPEC(vreemd", "SPEC(afk", "SPEC(symb")):
        return tags.NAME
    if label.startswith("WW(inf,nom"):  # "het aanspannen"
        return tags.NOUN
    if label.startswith(("WW(vd,prenom", "WW(od")):
        return tags.ADJECTIVE
    return _BY_LABEL.get(label.partition("(")[0], tags.FUNCTION)


def load_tagger() -> Tagger:
    model = HantaModel("morphmodel_dutch.pgz")
    lemmatiser = Lemmatiser(model, LANGUAGE.general_frequencies)

    @cache
    def last_part(form: str) -> str:
        """What stands for a word in tagging: a compound inflects as its last part, which the model knows."""
        if not is_word(form):
            return "1" if form[0].isdigit() else form[-_LONGEST_WORD:]
        word = form.lower()[-_LONGEST_WORD:]
        if not model.knows(word) and not lemmatiser.knows(word):
            for end in (word[cut:] for cut in range(3, len(word) - _SHORTEST_LAST_PART + 1)):
                if model.knows(end) and model.likeliest_label(end).startswith("N(soort"):
                    return end
        return form[-_LONGEST_WORD:]

    @cache
    def interpret(form: str, label: str) -> tuple[str, str]:
        word = form.lower()
        if closed := LANGUAGE.closed_class(word, ("en", "of")):
            return word, closed
        if len(word) > _LONGEST_WORD:
            return word, tags.NUMBER if word[0].isdigit() else tags.BREAK
        tag = tags.NOUN if form.endswith("'s") and form.islower() else _tag_of(label)
        if tag == tags.NAME and form.islower():
            return word, tags.NOUN
        if tag in (tags.FUNCTION, tags.NUMBER, tags.NAME):
            return word, tag
        found = lemmatiser.lemma(word, label)
        if label.startswith("WW(pv") and found != word and lemmatiser.is_doubtful_verb(word, found):
            return word, tags.NOUN
        return found, tag

    def tag(text: str) -> Iterator[list[Token]]:
        for spans in SEGMENTER.sentences(text):
            forms = [text[start:end] for start, end in spans]
            labels = model.labels([last_part(form) for form in forms])
            for place in range(1, len(forms)):
                # No verb follows an article or an inflected adjective: "de zit", "een diepe zit".
                wants_noun = forms[place - 1].lower() in ("de", "een") or "prenom,basis,met-e" in labels[place - 1]
                if wants_noun and labels[place].startswith("WW(pv,tgw"):
                    labels[place] = "N(soort,mv)" if "mv" in labels[place] else "N(soort,ev)"
            yield [
                Token(*span, *interpret(form, label)) for span, form, label in zip(spans, forms, labels, strict=True)
            ]

    return tag


LANGUAGE = Language(
    code="nl",
    name="Dutch",
    aliases=words("dutch flemish néerlandais neerlandais néerlandaise niederländisch nederlands nld dut"),
    requires=(("HanTa",), ("simplemma",)),
    load_tagger=load_tagger,
    patterns=("A{1,2}N", "A?NPD?A?[NE]", "A?[EN]N", "ACAN"),
    variant_rules=(
        VariantRule("coordination", "(A)CA(N)", (1, 2)),
        VariantRule("coordination", "AC(AN)", (1,)),
        VariantRule("permutation", "(N)PD?(N)", (2, 1)),
        VariantRule("modification", "A(AN|NN|NPD?N)", (1,)),
        VariantRule("modification", "(NPD?)A(N)", (1, 2)),
    ),
    function_words=FUNCTION_WORDS,
    grammar=GRAMMAR,
    articles=ARTICLES,
    links=LINKS,
    # Only the endings that are never part of a lemma; the tagger sees to the rest.
    inflections=pairs("ingen>ing heden>heid iteiten>iteit ties>tie ines>ine ische>isch lijke>lijk"),
    keyed_by_lemma=True,
    spellings=(("ë", "e"), ("ï", "i"), ("(?<=ele)c(?=tr)|(?<=produ)c(?=t)", "k")),
    numbered_nouns=words("type klasse fase stadium"),
    prefixes=tuple("hyper hypo anti inter multi micro macro mega kilo over onder niet".split()),
    relational_endings=pairs("isch> isch>ie isch>e isch>iek lijk> elijk> aal> eel>e air>"),
    combining_forms=senses("""
        high: hyper- hoog; low: hypo- laag; over: over-; under: onder- sub-; against: anti- tegen-;
        self: auto- zelf-; between: inter- tussen-; within: intra- endo- binnen-; not: niet- on- in- a-;
        many: multi- poly- meer-; one: mono-; two: bi- twee; three: tri- drie; half: semi- half-;
        small: micro- mini- klein; large: macro- groot; million: mega-; thousand: kilo-; before: pre- voor-;
        after: post- na-; again: re- her-; equal: iso- gelijk; far: tele-; life: bio- leven; water: hydro- water;
        air: aero- lucht; earth: geo- aarde; heat: thermo- warmte; light: foto- licht;
        electricity: elektro- elektrisch; ecology: eco- ecologisch; heart: cardio- hart;
        blood: hemo- hemato- -emie bloed; nerve: neuro- zenuw; liver: hepato- lever; kidney: nefro- nier;
        stomach: gastro- maag; lung: pneumo- long; bone: osteo- bot; skin: dermato- huid; muscle: myo- spier;
        vessel: angio- vaso- vat; sugar: glyco- gluco- suiker; fat: lipo- vet; cell: cyto- -cyt cel;
        disease: patho- -pathie ziekte; pain: -algie pijn; inflammation: -itis ontsteking; study: -logie leer;
        measure: -metrie meting; meter: -meter; treatment: -therapie behandeling; removal: -ectomie verwijdering;
        writing: -grafie; shape: morfo- vorm
    """),
    compound_links=("", "s", "en", "e", "n"),
    short_parts="(?!ver|ont|her|ing|sel|[dglt]en|ter)...",
    compound_boundary="(ing|heid|schap|iteit)s",
    reference_headings=words("literatuur literatuurlijst referenties bronnen bibliografie"),
    letters="áéèëíïóöúü",
    code_pages=("cp1252", "mac_roman", "cp850"),
    entry_noise=r"^(?:de|het|een) (?=\S+$)|,? (?:[mvo]\.|de|het)$",
)
