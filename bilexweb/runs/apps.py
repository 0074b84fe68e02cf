from django.apps import AppConfig


class RunsConfig(AppConfig):
    name = "bilexweb.runs"

    def ready(self) -> None:
        from bilexweb.jobs.uploads import upload_closed
        from bilexweb.runs import files, lifecycle, lookup, planning, pruning, stages  # noqa: F401  (they register)

        upload_closed.connect(lifecycle.advance)  # a run may have been waiting for it
