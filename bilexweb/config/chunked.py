"""Bodies that are sent in chunks. Django takes a body without a Content-Length for an empty one."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import IO
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings

from extraction.formats import limits

BROKEN_BODY = "bilex.broken_body"  # set in the environment of a request whose chunks could not be read
_BLOCK = 1 << 16


def with_chunked_bodies(application: WSGIApplication) -> WSGIApplication:
    """Reads such a body first, and gives the application the same request with a length."""

    def measured(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("CONTENT_LENGTH") or "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
            return application(environ, start_response)
        with SpooledTemporaryFile(settings.FILE_UPLOAD_MAX_MEMORY_SIZE) as body:
            try:
                _copy_body(environ, body)
            except Exception:  # each web server has errors of its own
                environ[BROKEN_BODY] = True
            environ["CONTENT_LENGTH"] = str(body.tell())
            environ["wsgi.input"] = body
            body.seek(0)
            return application(environ, start_response)

    return measured


def _copy_body(environ: WSGIEnvironment, body: IO[bytes]) -> None:
    """Stops just past the size limit. The length then has the request refused, like any other that is too large."""
    if environ.get("CONTENT_TYPE", "").lower().startswith("multipart/form-data"):
        largest = (limits.limit("MAX_FILE_MB") + 1) * limits.MEGABYTE  # with the form around the file
    else:
        largest = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    while body.tell() <= largest and (block := environ["wsgi.input"].read(_BLOCK)):
        body.write(block)
