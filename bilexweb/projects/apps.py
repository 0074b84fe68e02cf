from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "bilexweb.projects"

    def ready(self) -> None:
        from bilexweb.accounts.services import first_user_registered, user_disabled
        from bilexweb.projects.services import adopt_ownerless_projects, end_invitations

        first_user_registered.connect(adopt_ownerless_projects)
        user_disabled.connect(end_invitations)
