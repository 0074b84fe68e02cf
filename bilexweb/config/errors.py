"""The answers to errors that no view handled: JSON under the API's addresses, and a page elsewhere."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.views import defaults

from bilexweb.common.bodies import refusal


def _is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not _is_for_api(request):
        return defaults.bad_request(request, exception)
    reason, status = refusal(exception) or (_("The request is malformed, or names another host."), 400)
    return JsonResponse({"detail": reason}, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not _is_for_api(request):
        return defaults.page_not_found(request, exception)
    return JsonResponse({"detail": _("The API has no such route. /api/v1/docs/ lists them.")}, status=404)


def server_error(request: HttpRequest) -> HttpResponse:
    if not _is_for_api(request):
        return defaults.server_error(request)
    reason = _("Your saved work is safe. Try again in a moment; the server's log has the details.")
    return JsonResponse({"detail": reason}, status=500)
