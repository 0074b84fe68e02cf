import time
from functools import lru_cache

from celery import current_app
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from bilexweb.common.postgres import has_room, is_disk_full
from bilexweb.jobs.queue import broker_connection


@lru_cache(1)
def _worker_answers(second: int) -> bool:
    """Asked at most once a second, since anyone may call the route."""
    try:
        with broker_connection() as broker:
            return bool(current_app.control.ping(timeout=1.5, limit=1, connection=broker))
    except Exception:  # each broker has errors of its own
        return False


@lru_cache(1)
def _database_state(second: int) -> dict[str, bool]:
    """Whether the database answers, and whether its disk has room. Also asked at most once a second."""
    try:
        return {"database": True, "disk": has_room()}
    except Error as error:
        return {"database": False, "disk": not is_disk_full(error)}


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """200 once a run could start."""
    second = int(time.monotonic())
    state = _database_state(second) | {"worker": _worker_answers(second)}
    return JsonResponse(state, status=200 if all(state.values()) else 503)
