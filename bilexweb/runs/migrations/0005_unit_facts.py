from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("runs", "0004_asking")]

    operations = [migrations.AddField(model_name="unit", name="facts", field=models.JSONField(null=True))]
