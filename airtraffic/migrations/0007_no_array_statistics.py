from django.db import migrations

# After each large import, PostgreSQL would spend several seconds counting the commonest elements
# of these arrays, by which no query is planned.
_ARRAYS = ("altitudes", "latitudes", "longitudes", "steps", "aircraft", "slot_bits")


def _statistics(target: int) -> str:
    changes = ", ".join(f"ALTER {column} SET STATISTICS {target}" for column in _ARRAYS)
    return f"ALTER TABLE airtraffic_block {changes}"


class Migration(migrations.Migration):
    dependencies = [("airtraffic", "0006_slot_bits")]

    operations = [migrations.RunSQL(_statistics(0), _statistics(-1))]
