from django.apps import AppConfig


class Config(AppConfig):
    name = "bilexweb.config"

    def ready(self) -> None:
        from bilexweb.config import celery  # noqa: F401  (makes the app through which jobs are sent)
