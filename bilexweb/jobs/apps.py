from django.apps import AppConfig


class JobsConfig(AppConfig):
    name = "bilexweb.jobs"

    def ready(self) -> None:
        from bilexweb.jobs import expiry, removal, uploads  # noqa: F401  (they register job kinds and a file holder)
        from bilexweb.projects.services import owner_deleted

        owner_deleted.connect(removal.release_everything)
