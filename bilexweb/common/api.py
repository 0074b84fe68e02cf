"""What all API views share."""

import logging
from typing import Any

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import negotiation, pagination, serializers
from rest_framework.response import Response

from bilexweb.common.bodies import refusal
from bilexweb.common.postgres import is_disk_full
from extraction.messages import InputError, Message

logger = logging.getLogger(__name__)


class Conflict(InputError):
    """Someone else changed the same thing first. `details` join the answer."""

    details: dict[str, Any] = {}


def localised(stored: list[Any] | None) -> str:
    """A stored Message in the reader's language."""
    return Message.from_json(stored).render(gettext) if stored else ""


@extend_schema_field(str)
class MessageField(serializers.ReadOnlyField):
    """A stored Message, in the reader's language."""

    def to_representation(self, value: Any) -> str:
        return localised(value)


class Pages(pagination.PageNumberPagination):
    page_size_query_param = "page_size"
    max_page_size = 1000


class AnyAcceptHeader(negotiation.DefaultContentNegotiation):
    """A client that asks for CSV from an export must not be told that only JSON is on offer."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


def storage_trouble(error: OSError) -> Message:
    return Message("A file could not be stored or read: {cause}.", cause=error.strerror or str(error))


def full_disk() -> Message:
    return Message("The database's disk is full, so this could not be saved. An administrator must free some space.")


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """The API's answer to an error: 409 for a Conflict, 4xx for bad input, 503 if the database or storage fails."""
    from rest_framework.views import exception_handler  # which imports this module through the settings

    if isinstance(error, Conflict):
        return Response({"detail": error.message.render(gettext), **error.details}, 409)
    if isinstance(error, InputError):
        return Response({"detail": error.message.render(gettext)}, 400)
    if isinstance(error, OperationalError | InterfaceError):
        if is_disk_full(error):
            logger.error("The database's disk is full: %s", error)
            return Response({"detail": full_disk().render(gettext)}, 503)
        return Response({"detail": gettext("The database cannot be reached. Try again in a moment.")}, 503)
    if refused := refusal(error):
        reason, status = refused
        return Response({"detail": reason}, status)
    if isinstance(error, OSError):
        logger.error("The storage could not be used: %s", error)
        return Response({"detail": storage_trouble(error).render(gettext)}, 503)
    return exception_handler(error, context)


def validated(serializer: type[serializers.Serializer], data: Any, **options: Any) -> dict[str, Any]:
    """The data as the serializer cleans it. If it is not valid, the request is answered with 400."""
    checked = serializer(data=data, **options)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)
