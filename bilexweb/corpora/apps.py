from django.apps import AppConfig


class CorporaConfig(AppConfig):
    name = "bilexweb.corpora"

    def ready(self) -> None:
        from bilexweb.corpora import files, reading, segments  # noqa: F401  (they register holders and job kinds)
