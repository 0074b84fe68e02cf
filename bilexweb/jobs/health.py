import time
from functools import lru_cache

from celery import current_app
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from bilexweb.jobs.queue import broker_connection


@lru_cache(1)
def _worker_answers(second: int) -> bool:
    """Asked at most once a second, since anyone may call the route."""
    try:
        with broker_connection() as broker:
            return bool(current_app.control.ping(timeout=1.5, limit=1, connection=broker))
    except Exception:  # each broker has errors of its own
        return False


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once a run could start."""
    state = {"database": _database_answers(), "worker": _worker_answers(int(time.monotonic()))}
    return JsonResponse(state, status=200 if all(state.values()) else 503)
