from django.contrib.postgres.fields import ArrayField
from django.db import migrations, models


def owner(model: str) -> models.ForeignKey:
    return models.ForeignKey(f"projects.{model}", models.CASCADE, null=True, related_name="%(class)ss")


class Migration(migrations.Migration):
    dependencies = [("projects", "0003_invitation_maker")]

    operations = [
        migrations.CreateModel(
            name="Termbase",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("description", models.TextField(blank=True, max_length=2000)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("first_languages", ArrayField(models.CharField(max_length=8), blank=True, default=list)),
            ],
            options={"ordering": ["name", "id"], "abstract": False},
        ),
        migrations.AddField("project", "owns_termbase", models.BooleanField(default=True)),
        migrations.AddField(
            "project",
            "termbase",
            models.ForeignKey("projects.termbase", models.PROTECT, null=True, related_name="projects"),
        ),
        migrations.AlterField("membership", "project", owner("project")),
        migrations.AddField("membership", "termbase", owner("termbase")),
        migrations.AlterField("invitation", "project", owner("project")),
        migrations.AddField("invitation", "termbase", owner("termbase")),
        migrations.AddConstraint(
            "membership", models.UniqueConstraint(fields=("termbase", "user"), name="one_role_in_a_termbase")
        ),
    ]
