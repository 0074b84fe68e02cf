from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from bilexweb.config.chunked import BROKEN_BODY
from extraction.formats import limits
from extraction.messages import InputError

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def content_security_policy(respond: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        response["Content-Security-Policy"] = _POLICY
        return response

    return middleware


def refuse_unreadable_requests(respond: Handler) -> Handler:
    """Turns away, unread, a body that is broken or past the size limit; and NUL, which Postgres cannot compare."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if BROKEN_BODY in request.META:
            return JsonResponse({"detail": _("The request did not arrive whole. Send it again.")}, status=400)
        length = request.META.get("CONTENT_LENGTH") or ""
        body_size = int(length) if length.isdecimal() else 0
        try:
            limits.check_size(body_size - limits.MEGABYTE)  # less the form around the file
        except InputError as error:
            return JsonResponse({"detail": error.message.render(_)}, status=413)
        if "%00" in request.get_full_path():
            return JsonResponse({"detail": _("The address holds a NUL character.")}, status=400)
        return respond(request)

    return middleware


def client_address(request: HttpRequest) -> str:
    """The address that the request came from. Behind a proxy, it is the one that the proxy itself added."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_PROXY else ""
    return forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", "")
