from django.db import migrations

# The altitudes stay in the row, as every query reads them. The other arrays go out of line, and
# nothing is compressed: that would save little, and cost more time than the query itself.
STORAGE = """
ALTER TABLE airtraffic_block
    ALTER altitudes SET STORAGE PLAIN,
    ALTER latitudes SET STORAGE EXTERNAL,
    ALTER longitudes SET STORAGE EXTERNAL,
    ALTER steps SET STORAGE EXTERNAL,
    ALTER aircraft SET STORAGE EXTERNAL
"""


class Migration(migrations.Migration):
    dependencies = [("airtraffic", "0001_initial")]

    operations = [migrations.RunSQL(STORAGE, migrations.RunSQL.noop)]
