from django.apps import AppConfig
from django.conf import settings
from django.db.backends.signals import connection_created

from bilexweb.common.postgres import ask_for_keepalives


class Config(AppConfig):
    name = "bilexweb.config"

    def ready(self) -> None:
        from bilexweb.config import celery  # noqa: F401  (makes the app through which jobs are sent)

        if not settings.EMBEDDED_DATABASE:
            connection_created.connect(ask_for_keepalives)
