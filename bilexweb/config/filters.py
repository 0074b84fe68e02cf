"""Template filters, available in every template."""

from django import template
from django.utils.translation import gettext

from bilexweb.config.api import say
from extraction.formats.identify import language_name

register = template.Library()
register.filter("say", say)


@register.filter
def spoken(code: str) -> str:
    """A language's name, from its code."""
    return gettext(language_name(code))


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.0f}%"
