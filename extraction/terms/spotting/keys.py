"""Keys: what the inflections and spellings of a word have in common."""

import numpy as np

from extraction.languages import tags
from extraction.languages.base import Language, singular_acronyms
from extraction.spelling import lower
from extraction.tokens import Tokens
from extraction.values import Integers


def token_keys(tokens: Tokens, language: Language) -> tuple[list[str], Integers, Integers]:
    """The distinct keys, and each token's key as a word alone and as part of a phrase."""
    keys = {"": 0}
    singulars = list(map(singular_acronyms, tokens.strings))
    numbers = [keys.setdefault(language.word_key(lower(string)), len(keys)) for string in singulars]
    of_string = np.array(numbers, np.int32)
    # A lemma has lost the capitals that show "EVs" to be a plural.
    is_plural_acronym = np.array(list(map(str.__ne__, singulars, tokens.strings)), bool)
    alone = of_string[np.where(is_plural_acronym[tokens.form], tokens.form, tokens.lemma)]
    in_phrase = alone if language.inflection.keyed_by_lemma else of_string[tokens.form]
    # "Braking" and "collected" are terms of their own, and translate differently from "brake" and "collect".
    is_participle = tokens.tagged(tags.PARTICIPLE + tags.GERUND)
    of_participle = of_string.copy()
    for form in np.unique(tokens.form[is_participle]).tolist():
        plain = language.plain_participle(lower(tokens.strings[form]))
        of_participle[form] = keys.setdefault(language.word_key(plain), len(keys))
    alone = np.where(is_participle, of_participle[tokens.form], alone)
    return list(keys), alone, np.where(tokens.tag == ord(tags.ARTICLE), 0, in_phrase)
