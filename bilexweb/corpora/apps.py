from django.apps import AppConfig


class CorporaConfig(AppConfig):
    name = "bilexweb.corpora"

    def ready(self) -> None:
        from bilexweb.corpora import files, reading  # noqa: F401  (they register file holders and job kinds)
