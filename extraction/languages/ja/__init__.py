"""Japanese."""

import re
from collections.abc import Iterator
from functools import cache

from extraction.languages import kana, tags
from extraction.languages.base import Language, Tagger, Token, VariantRule, senses, words
from extraction.languages.ja.grammar import GRAMMAR
from extraction.spelling import lower

SCRIPT = "ぁ-ヿ一-鿿ｦ-ﾟ"
# Full stops inside brackets and quotes do not end the sentence; the length bounds a text without any.
_SENTENCE = re.compile(r"(?:「[^「」\n]{0,200}」|（[^（）\n]{0,200}）|[^。．！？!?\n]){1,1000}[。．！？!?]*")
FUNCTION_WORDS = words("""
    の に は を が と で も へ や から まで より こと もの ため よう とき ところ これ それ この その など
    する ある いる なる できる れる られる ます です ない いう ください 場合 際 等 的 お ご 御
""")
_BY_CLASS = {
    "名詞": tags.NOUN,
    "形状詞": tags.ADJECTIVE,
    "形容詞": tags.ADJECTIVE,
    "動詞": tags.VERB,
    "副詞": tags.ADVERB,
    "接頭辞": tags.PREFIX,
    "接尾辞": tags.SUFFIX,
    "補助記号": tags.BREAK,
    "記号": tags.BREAK,
}


@cache
def interpret(form: str, base: str, classes: tuple[str, ...]) -> str:
    if form == "の":
        return tags.LINK
    if form == "な" and classes[0] == "助動詞":
        return tags.ARTICLE  # joins an adjective to its noun and, like an article, is no part of the key
    if form in ("と", "や", "および", "及び"):
        return tags.AND
    if form == "的":
        return tags.SUFFIX
    if base in FUNCTION_WORDS or classes[1] == "助動詞語幹":
        return tags.FUNCTION
    if classes[1] == "数詞":
        return tags.NUMBER
    if not any(map(str.isalpha, form)):
        return tags.BREAK
    tag = _BY_CLASS.get(classes[0], tags.FUNCTION)
    if tag == tags.NOUN and (classes[1] == "固有名詞" or lower(form).isascii()):
        return tags.NAME
    return tag


def load_tagger() -> Tagger:
    import sudachipy

    # The shortest units, so that a compound is a pattern of parts that a dictionary may know.
    analyser = sudachipy.Dictionary().tokenizer(mode="A")

    def tag(text: str) -> Iterator[list[Token]]:
        for sentence in _SENTENCE.finditer(text):
            tokens = [
                Token(
                    sentence.start() + unit.begin(),
                    sentence.start() + unit.end(),
                    lower(unit.normalized_form()),  # one width, and one of a word's spellings
                    interpret(unit.surface(), unit.dictionary_form(), unit.part_of_speech()),
                )
                for unit in analyser.tokenize(sentence.group())
                if unit.surface().strip()
            ]
            if tokens:
                yield tokens

    return tag


_COMPOUND = "(?:F?[NEA]S{0,2}){0,4}F?[NE]S{0,2}"

LANGUAGE = Language(
    code="ja",
    name="Japanese",
    aliases=words("japanese japonais japonaise japanisch jpn jp 日本語"),
    requires=(("SudachiPy",), ("sudachidict-core",)),
    load_tagger=load_tagger,
    patterns=(
        _COMPOUND,
        f"{_COMPOUND}P{_COMPOUND}",
        f"(?:A|NS)D{_COMPOUND}",
        "AS",
        "[NE]C[NE]P?N",
    ),
    variant_rules=(
        VariantRule("coordination", "([NE])C[NE]P?(N)", (1, 2)),
        VariantRule("coordination", "[NE]C([NE]P?N)", (1,)),
        VariantRule("permutation", "([^P]+)P([^P]+)", (1, 2)),
        VariantRule("prefix", "F([NE].+)", (1,)),
        VariantRule("agglutination", "([NE]{2,}S?)[NS]", (1,)),
        VariantRule("modification", "AD?([NE]{2,})", (1,)),
        VariantRule("modification", "([NE])[FN](N)", (1, 2)),
    ),
    function_words=FUNCTION_WORDS,
    grammar=GRAMMAR,
    links={"の": "の"},
    spaced=False,
    keyed_by_lemma=True,
    combining_forms=senses("""
        high: 高; low: 低; over: 過 超; under: 副 下; against: 抗 反; self: 自動 自己 オート; between: 間 相互;
        within: 内; not: 非 不 無; many: 多 マルチ; one: 単; half: 半; small: 小 微小 マイクロ; large: 大 マクロ;
        million: メガ; thousand: キロ; before: 前; after: 後; again: 再; equal: 等; far: 遠隔; life: 生物 バイオ;
        water: 水; air: 空気; earth: 地; heat: 熱; light: 光; electricity: 電気; heart: 心 心臓; blood: 血 血液;
        nerve: 神経; liver: 肝 肝臓; kidney: 腎 腎臓; stomach: 胃; lung: 肺; bone: 骨; skin: 皮膚; muscle: 筋;
        vessel: 血管; sugar: 糖; fat: 脂肪; cell: 細胞; disease: 症 病; pain: 痛; inflammation: 炎; study: 学;
        measure: 測定; meter: 計; treatment: 療法 治療; removal: 切除; shape: 形態
    """),
    reference_headings=words("参考文献 引用文献 文献"),
    script=SCRIPT,
    romanise=kana.romanise,
)
