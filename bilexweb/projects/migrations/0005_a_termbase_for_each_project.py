"""Each project gets a termbase with its own id and time of creation, on which the stamps in its exports rest."""

from django.db import migrations

MAKE_TERMBASES = """
INSERT INTO projects_termbase (id, name, description, created, first_languages)
SELECT id, name, '', created, array_remove(ARRAY[source_language, target_language], '') FROM projects_project;
SELECT setval(pg_get_serial_sequence('projects_termbase', 'id'), max(id)) FROM projects_termbase;
UPDATE projects_project SET termbase_id = id;
"""


class Migration(migrations.Migration):
    dependencies = [("projects", "0004_termbase")]
    operations = [migrations.RunSQL([MAKE_TERMBASES])]
