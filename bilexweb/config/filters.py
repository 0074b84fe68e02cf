"""Template filters, available in every template."""

from django import template
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_noop

from bilexweb.common.api import localised
from extraction.formats.identify import language_name

# Languages are named in `extraction`, which cannot mark its words for translation.
_NAMES = (gettext_noop("English"), gettext_noop("French"), gettext_noop("German"), gettext_noop("Japanese"))

register = template.Library()
register.filter("localised", localised)


@register.filter
def language_label(code: str) -> str:
    """A language's name, from its code."""
    return str(capfirst(gettext(language_name(code))))


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.0f}%"
