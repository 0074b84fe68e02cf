from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "bilexweb.projects"

    def ready(self) -> None:
        from bilexweb.accounts.services import first_user_registered
        from bilexweb.projects.services import adopt_ownerless_projects

        first_user_registered.connect(adopt_ownerless_projects)
