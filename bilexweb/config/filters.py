"""Template filters, available in every template."""

from django import template
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext, gettext_noop

from bilexweb.common.api import localised
from extraction.formats.termbases.language_tags import tag_name
from extraction.formats.text.identify import language_name
from extraction.languages import all_languages

# Languages are named in `extraction`, which cannot mark its words for translation.
_NAMES = (
    gettext_noop("Bulgarian"),
    gettext_noop("Catalan"),
    gettext_noop("Croatian"),
    gettext_noop("Czech"),
    gettext_noop("Danish"),
    gettext_noop("Dutch"),
    gettext_noop("English"),
    gettext_noop("Finnish"),
    gettext_noop("French"),
    gettext_noop("German"),
    gettext_noop("Greek"),
    gettext_noop("Hungarian"),
    gettext_noop("Icelandic"),
    gettext_noop("Indonesian"),
    gettext_noop("Italian"),
    gettext_noop("Japanese"),
    gettext_noop("Latvian"),
    gettext_noop("Lithuanian"),
    gettext_noop("Macedonian"),
    gettext_noop("Norwegian"),
    gettext_noop("Polish"),
    gettext_noop("Portuguese"),
    gettext_noop("Romanian"),
    gettext_noop("Russian"),
    gettext_noop("Slovak"),
    gettext_noop("Slovenian"),
    gettext_noop("Spanish"),
    gettext_noop("Swedish"),
    gettext_noop("Turkish"),
    gettext_noop("Ukrainian"),
)

register = template.Library()
register.filter("localised", localised)


@register.filter
def language_label(code: str) -> str:
    """A language's name, from its code."""
    name = gettext(language_name(code)) if code in all_languages() else tag_name(code, get_language() or "en")
    return str(capfirst(name))


@register.filter
def language_word(code: str) -> str:
    """The same as it stands inside a sentence, where French has no capital."""
    return tag_name(code, get_language() or "en")


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.0f}%"
