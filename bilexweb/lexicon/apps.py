from django.apps import AppConfig


class LexiconConfig(AppConfig):
    name = "bilexweb.lexicon"

    def ready(self) -> None:
        from bilexweb.lexicon import importing  # noqa: F401  (it registers a job kind)
