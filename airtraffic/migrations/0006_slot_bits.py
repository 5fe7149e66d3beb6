import django.contrib.postgres.fields
from django.db import migrations

import airtraffic.models

# In the row, beside the altitudes, so that a count by the hour reads nothing else.
STORAGE = "ALTER TABLE airtraffic_block ALTER slot_bits SET STORAGE PLAIN"
# Stored blocks give the same answers without the bits, only slower. This many loose batches make
# the site pack each data set afresh in the background.
REPACK = """
UPDATE airtraffic_dataset SET loose_batches = loose_batches + 8 + position_count / 100000
WHERE position_count > 0
"""


class Migration(migrations.Migration):
    dependencies = [("airtraffic", "0005_encrypted_secrets")]

    operations = [
        migrations.AddField(
            model_name="block",
            name="slot_bits",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=airtraffic.models.BitStringField(), null=True, size=None
            ),
        ),
        migrations.RunSQL(STORAGE, migrations.RunSQL.noop),
        migrations.RunSQL(REPACK, migrations.RunSQL.noop),
    ]
