from django.db import migrations

CREATE = """
CREATE FUNCTION riskcalc_refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'A row of % cannot be changed.', TG_TABLE_NAME
        USING ERRCODE = 'integrity_constraint_violation';
END $$;

CREATE TRIGGER immutable BEFORE UPDATE ON riskcalc_revision
    FOR EACH ROW EXECUTE FUNCTION riskcalc_refuse_change();
"""


class Migration(migrations.Migration):
    dependencies = [("riskcalc", "0001_initial")]

    operations = [migrations.RunSQL([CREATE], "DROP FUNCTION riskcalc_refuse_change CASCADE")]
