"""A traffic import gains a second stage, which reads the pieces of large files.

The stages that it gains before storing need no change: the first takes the place and the one
part of the old last stage.
"""

from typing import Any

from django.db import migrations

_OLD_LATER_STAGES = (1, 2, 3)


def shift_stages(apps: Any, schema_editor: Any) -> None:
    jobs = apps.get_model("core", "Job").objects.filter(plan="traffic.import")
    parts = apps.get_model("core", "JobPart").objects.filter(job__plan="traffic.import")
    for stage in reversed(_OLD_LATER_STAGES):  # or two parts would share a number on the way
        jobs.filter(stage=stage).update(stage=stage + 1)
        parts.filter(stage=stage).update(stage=stage + 1)
    # A restore migrates in one transaction, where pending checks would bar any later ALTER TABLE.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("core", "0005_questions_and_part_versions")]
    operations = [migrations.RunPython(shift_stages, migrations.RunPython.noop)]
