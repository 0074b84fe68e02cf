"""What termbases call their fields and values, and where each goes in an entry. What is not known here is kept."""

import re
from functools import lru_cache

from extraction.formats.termbases.entries import ENTRY_TEXTS, PICKLISTS, TERM_TEXTS, Entry, EntryTerm, add_field, joined
from extraction.formats.termbases.language_tags import words_of


def _key(text: str) -> str:
    return "".join(words_of(text))


def _keys(names: str) -> frozenset[str]:
    return frozenset(map(_key, names.split(",")))


def _meanings(**names: str) -> dict[str, str]:
    return {key: meaning for meaning, listed in names.items() for key in _keys(listed)}


_CATEGORIES = _meanings(
    identifier="id, entry, identifier, cid, identifiant",
    subject="""subject, subject field, subject area, domain, domains, domaine, domaines, fachgebiet, sachgebiet,
        dominio, domein, vakgebied, 分野""",
    definition="definition, def, description, beschreibung, definición, definitie, 定義",
    note="""note, notes, comment, comments, commentaire, commentaires, remark, remarks, remarque, remarques, anmerkung,
        bemerkung, kommentar, nota, notas, opmerking, 備考""",
    status="""status, statut, administrative status, usage status, normative authorization, evaluation, estado,
        acceptability, pondération, ステータス""",
    part_of_speech="part of speech, pos, word class, catégorie grammaticale, nature, wortart, woordsoort, 品詞",
    gender="gender, grammatical gender, genre, genus, género, geslacht",
    term_type="type, term type, type de terme, benennungstyp",
    context="context, contexte, kontext, contexto, context sentence, 文脈",
    context_source="context source, source of context, source du contexte, contexte source",
)
_ABOUT_THE_ENTRY = ("entry", "concept", "e")
_ABOUT_THE_TERM = ("term", "t")

_VALUES = {
    "status": _meanings(
        preferred="""preferred, recommended, privilégié, préféré, recommandé, bevorzugt, vorzugsbenennung, preferido,
            推奨""",
        admitted="admitted, allowed, permitted, admis, accepté, toléré, zugelassen, erlaubt, zulässig, admitido, 許容",
        deprecated="deprecated, déconseillé",
    ),
    "part_of_speech": _meanings(
        noun="noun, n, nom, substantif, substantiv, subst, sustantivo, 名詞",
        verb="verb, v, verbe, verbo, 動詞",
        adjective="adjective, adj, adjectif, adjektiv, adjetivo, 形容詞",
        adverb="adverb, adv, adverbe, adverbio, 副詞",
        other="other",
    ),
    "gender": _meanings(
        masculine="masculine, m, masc, masculin, maskulin, maskulinum, masculino",
        feminine="feminine, f, fem, féminin, femininum, femenino",
        neuter="neuter, n, neut, neutre, neutrum",
        other="other, other gender",
    ),
    "term_type": _meanings(
        fullForm="full form, forme complète, vollform, langform",
        acronym="acronym, acronyme, akronym",
        abbreviation="abbreviation, abbrev, abbr, abréviation, abkürzung",
        shortForm="short form, forme courte, kurzform",
        variant="variant, variante",
        phrase="phrase",
    ),
}
# These rule a term out in whichever field they stand.
_FORBIDDING = _keys(
    """deprecated, forbidden, superseded, prohibited, banned, blacklisted, blacklist, blocked, not recommended,
    not allowed, do not use, don't use, not to be used, avoid, non-term, déconseillé, interdit, proscrit, à éviter,
    à proscrire, ne pas utiliser, verboten, unwort, nicht verwenden, nicht zulässig, nicht empfohlen, unzulässig,
    gesperrt, prohibido, no usar, desaconsejado, verboden, niet gebruiken, 禁止, 使用禁止, 非推奨"""
)
# These do so only as a status: elsewhere they describe the language, or are words like any other.
_FORBIDDING_STATUSES = _keys(
    """obsolete, outdated, rejected, retired, withdrawn, invalid, incorrect, negative, obsolète, désuet, périmé, rejeté,
    refusé, fautif, veraltet, abgelehnt, obsoleto, rechazado, verouderd, 廃止"""
)
# These say more than the picklist does, so the file's wording is kept beside it.
_NARROWER = {
    "status": dict.fromkeys(_FORBIDDING | _FORBIDDING_STATUSES, "deprecated") | {"nonstandard": "admitted"},
    "part_of_speech": {"propernoun": "noun"},
    "gender": {},
    "term_type": {"initialism": "acronym", "sigle": "acronym", "phraseologicalunit": "phrase"},
}
_NAMES_A_STATUS = re.compile("statu[st]|usage$|verwendung$|approval|validation|rating|flags$")
_YES = _keys("true, yes, y, x, 1, oui, vrai, ja, wahr, sí, verdadero, waar, はい")
_NO = _keys("false, no, n, 0, non, faux, nein, falsch, falso, nee, onwaar, いいえ")
_LONGEST_VALUE = 80


@lru_cache(4096)
def category_of(name: str) -> str:
    """The attribute of an entry or term that a field's name means, such as "subject" for "Entry_Domain"; or ""."""
    words = words_of(re.sub("(?<=[a-z])(?=[A-Z])", " ", name))
    if category := _CATEGORIES.get("".join(words)):
        return category
    category = _CATEGORIES.get("".join(words[1:]), "")
    if category and (words[0] in _ABOUT_THE_ENTRY or (words[0] in _ABOUT_THE_TERM and category != "identifier")):
        return category
    return ""


@lru_cache(4096)
def flag_of(name: str) -> str:
    """The status that a yes stands for in a field such as "Forbidden" or "is_preferred"; or ""."""
    key = "".join(word for word in words_of(name) if word not in ("is", "term", "terms", "terme", "termes"))
    for stem in (key, key.removeprefix("is"), key.removesuffix("s"), key.removesuffix("term")):
        if stem in _FORBIDDING or stem in _FORBIDDING_STATUSES:
            return "deprecated"
        if stem == "preferred":
            return "preferred"
    return ""


@lru_cache(4096)
def is_about_status(name: str) -> bool:
    """Whether a field of this name gives a status, such as "Usage" or "Forbidden"."""
    return category_of(name) == "status" or bool(flag_of(name) or _NAMES_A_STATUS.search(_key(name)))


def is_yes_or_no(value: str) -> bool:
    """Whether a value is yes or no in some language, or has no word at all."""
    return _key(value) in _YES | _NO or not _key(value)


def forbids(value: str) -> bool:
    """Whether a value, or one in a list of values, is "forbidden", "do not use" or the like."""
    return len(value) <= _LONGEST_VALUE and not _FORBIDDING.isdisjoint(_value_keys(value))


def status_in(name: str, value: str) -> str:
    """The status that a field gives its term; or ""."""
    if len(value) > _LONGEST_VALUE:
        return ""
    keys = _value_keys(value)
    if flag_of(name) and (keys[0] in _YES or value in ("✓", "✔")):
        return flag_of(name)
    if forbids(value):
        return "deprecated"
    if not is_about_status(name):
        return ""
    statuses = [_VALUES["status"].get(key) or _NARROWER["status"].get(key, "") for key in keys]
    return "deprecated" if "deprecated" in statuses else statuses[0]


@lru_cache(4096)
def _value_keys(value: str) -> tuple[str, ...]:
    """A key for each part of a list of values. That of "deprecatedTerm-admn-sts" is "deprecated"."""
    keys = (_key(part).removesuffix("admnsts") for part in re.split(r"[;,:|(\n]| - ", value))
    return tuple(key if key == "nonterm" else re.sub("^terme|terme?$", "", key) for key in keys)


def picklist_value(category: str, value: str) -> str:
    """The picklist's word for exactly this value; or ""."""
    keys = _value_keys(value) if len(value) <= _LONGEST_VALUE else ()
    return _VALUES[category].get(keys[0], "") if len(keys) == 1 else ""


def set_status(term: EntryTerm, status: str) -> None:
    """Gives the term this status if it has none. "deprecated" replaces any other."""
    if status == "deprecated" or not term.status:
        term.status = status


def describe_term(term: EntryTerm, name: str, value: str) -> None:
    """Files one field of a term. A value that a picklist cannot hold whole is also kept under the file's name."""
    category = category_of(name)
    if not value:
        return
    if category in TERM_TEXTS:
        setattr(term, category, joined(getattr(term, category), value))
        return
    if category != "definition":
        set_status(term, status_in(name, value))
    if category in PICKLISTS:
        exact = picklist_value(category, value)
        if not getattr(term, category):
            setattr(term, category, exact or _NARROWER[category].get(_key(value), ""))
        if exact and exact == getattr(term, category):
            return
    elif _key(name) == "terminfo":  # memoQ lists a term's properties in one cell
        for part in value.split(";"):
            term.part_of_speech = term.part_of_speech or picklist_value("part_of_speech", part)
            term.gender = term.gender or picklist_value("gender", part)
    add_field(term.fields, name, value)


def describe_language(entry: Entry, tag: str, name: str, value: str) -> None:
    """Files one field of all the terms of a language or variety."""
    category = category_of(name)
    if category == "definition":
        add_field(entry.definitions, tag, value)
    elif value:
        add_field(entry.language_fields.setdefault(tag, {}), "note" if category == "note" else name, value)


def describe_entry(entry: Entry, name: str, value: str) -> None:
    """Files one field of the concept."""
    category = category_of(name)
    if category in ENTRY_TEXTS:
        setattr(entry, category, joined(getattr(entry, category), value))
    elif category == "identifier" and entry.identifier in ("", value):
        entry.identifier = value
    else:
        add_field(entry.fields, name, value)
