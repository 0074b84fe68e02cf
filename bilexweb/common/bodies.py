"""Reading a request's body, and saying which limit it is past."""

import json
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import UnreadablePostError
from django.utils.translation import gettext as _
from rest_framework import parsers
from rest_framework.exceptions import ParseError

from extraction.formats.limits import MEGABYTE

DEEPEST_JSON = 64


class JSONParser(parsers.JSONParser):
    """Also refuses JSON that is valid, but would break the code that reads it or quotes it in an error."""

    def parse(self, stream: Any, media_type: str | None = None, parser_context: Any = None) -> Any:
        too_deep = _("The JSON is nested deeper than the limit of {limit} levels.").format(limit=DEEPEST_JSON)
        try:
            data = super().parse(stream, media_type, parser_context)
        except RecursionError as error:
            raise ParseError(too_deep) from error
        if _depth(data) > DEEPEST_JSON:
            raise ParseError(too_deep)
        try:
            json.dumps(data, ensure_ascii=False).encode()
        except UnicodeEncodeError as error:
            raise ParseError(_("The JSON holds half of a surrogate pair, which is not a character.")) from error
        return data


def _depth(data: Any) -> int:
    """How many arrays and objects lie inside each other."""
    depth = 0
    level = [data]
    while containers := [value for value in level if isinstance(value, list | dict)]:
        depth += 1
        level = []
        for container in containers:
            level += container.values() if isinstance(container, dict) else container
    return depth


def refusal(error: Exception) -> tuple[str, int] | None:
    """The reason and the HTTP status, if the error is Django's refusal to read a request."""
    if isinstance(error, RequestDataTooBig):
        reason = _("Apart from its files, the request is larger than the limit of {limit} MB.")
        return reason.format(limit=f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MEGABYTE:g}"), 413
    if isinstance(error, TooManyFieldsSent):
        reason = _("The request has more fields than the limit of {limit}.")
        return reason.format(limit=settings.DATA_UPLOAD_MAX_NUMBER_FIELDS), 400
    if isinstance(error, TooManyFilesSent):
        reason = _("The request has more files than the limit of {limit}.")
        return reason.format(limit=settings.DATA_UPLOAD_MAX_NUMBER_FILES), 400
    if isinstance(error, UnreadablePostError):
        return _("The request did not arrive whole. Send it again."), 400
    return None
