from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "bilexweb.review"

    def ready(self) -> None:
        from bilexweb.review import filling, languages, marks  # noqa: F401  (they register their kinds of job)
        from bilexweb.review.feedback import decisions_as_feedback
        from bilexweb.runs.inputs.gathering import register_feedback

        register_feedback(decisions_as_feedback)
