import django.db.models.deletion
from django.db import migrations, models

MOVE_LINKS = """
WITH moved AS (DELETE FROM accounts_link WHERE project_id IS NOT NULL RETURNING *)
INSERT INTO projects_invitation (digest, expires, project_id, role) SELECT digest, expires, project_id, role FROM moved
"""


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
        ("projects", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires", models.DateTimeField()),
                (
                    "role",
                    models.CharField(
                        choices=[("viewer", "Viewer"), ("reviewer", "Reviewer"), ("owner", "Owner")], max_length=10
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="projects.project")),
            ],
            options={"abstract": False},
        ),
        migrations.RunSQL([MOVE_LINKS]),
    ]
