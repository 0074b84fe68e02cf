from django.apps import AppConfig


class LexiconConfig(AppConfig):
    name = "bilexweb.lexicon"

    def ready(self) -> None:
        from bilexweb.lexicon.importing import job  # noqa: F401  (it registers a job kind)
        from bilexweb.lexicon.services import move_entries
        from bilexweb.projects.services import termbase_absorbed

        termbase_absorbed.connect(move_entries)
