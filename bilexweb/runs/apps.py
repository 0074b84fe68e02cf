from django.apps import AppConfig


class RunsConfig(AppConfig):
    name = "bilexweb.runs"

    def ready(self) -> None:
        from bilexweb.jobs.uploads import upload_closed
        from bilexweb.projects.services import termbase_left
        from bilexweb.runs.execution import lifecycle, lookup, planning, stages  # noqa: F401
        from bilexweb.runs.upkeep import files, pruning  # noqa: F401

        upload_closed.connect(lifecycle.advance)  # a run may have been waiting for it
        termbase_left.connect(lifecycle.rank_again)
