"""Katakana in Latin letters, close enough to the word it was borrowed from to compare spellings."""

import re
import unicodedata

# Unicode's names use Kunrei spelling; these are the sounds that loan words mean.
_SOUNDS = {"si": "shi", "zi": "ji", "ti": "chi", "tu": "tsu", "hu": "fu", "di": "ji", "du": "zu"}


def romanise(text: str) -> str:
    """The text with its katakana in Latin letters: "テキスト" gives "tekisuto"."""
    letters = ""
    for character in text:
        name = unicodedata.name(character, "")
        if not name.startswith("KATAKANA LETTER"):
            letters += "" if character in "ー・" else character
            continue
        sound = name.split()[-1].lower()
        if "SMALL" not in name:
            letters += _SOUNDS.get(sound, sound)
        elif sound != "tu":  # a small kana takes the place of the vowel before it
            letters = re.sub("(?<=[^aeiou])[aeiou]$", "", letters)
            letters += sound.removeprefix("y") if letters.endswith(("h", "j")) else sound
    return letters
