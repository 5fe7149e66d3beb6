from django.db import migrations

# Deletions are judged at the commit, when an assessment that is being erased has gone too.
CREATE = """
CREATE TRIGGER immutable BEFORE UPDATE ON riskcalc_entry
    FOR EACH ROW EXECUTE FUNCTION riskcalc_refuse_change();

CREATE FUNCTION riskcalc_refuse_deletion() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    parent_remains boolean;
BEGIN
    IF TG_TABLE_NAME = 'riskcalc_entry' THEN
        parent_remains := EXISTS (SELECT FROM riskcalc_revision WHERE id = OLD.revision_id);
    ELSE
        parent_remains := EXISTS (SELECT FROM riskcalc_assessment WHERE id = OLD.assessment_id);
    END IF;
    IF parent_remains THEN
        RAISE EXCEPTION 'A row of % goes only with its assessment.', TG_TABLE_NAME
            USING ERRCODE = 'integrity_constraint_violation';
    END IF;
    RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER kept AFTER DELETE ON riskcalc_entry INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION riskcalc_refuse_deletion();
CREATE CONSTRAINT TRIGGER kept AFTER DELETE ON riskcalc_revision INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION riskcalc_refuse_deletion();
"""
DROP = "DROP FUNCTION riskcalc_refuse_deletion CASCADE; DROP TRIGGER immutable ON riskcalc_entry"


class Migration(migrations.Migration):
    dependencies = [("riskcalc", "0003_reviews")]

    operations = [migrations.RunSQL([CREATE], DROP)]
