from django.apps import AppConfig


class LexiconConfig(AppConfig):
    name = "bilexweb.lexicon"

    def ready(self) -> None:
        from bilexweb.lexicon.importing import job  # noqa: F401  (it registers a job kind)
