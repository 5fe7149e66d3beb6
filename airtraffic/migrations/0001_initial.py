import uuid

import django.contrib.postgres.fields
import django.db.models.deletion
import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Demonstration",
            fields=[
                ("region", models.CharField(max_length=50, primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="DataSet",
            fields=[
                (
                    "id",
                    models.UUIDField(
                        default=uuid.uuid4, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("name", models.CharField(max_length=100)),
                ("origin", models.CharField(blank=True, max_length=300, verbose_name="source")),
                ("licence", models.CharField(blank=True, max_length=300)),
                ("is_simulated", models.BooleanField(default=False)),
                ("step_s", models.PositiveIntegerField()),
                ("version", models.PositiveIntegerField(default=0)),
                ("position_count", models.BigIntegerField(default=0)),
                ("unnamed_count", models.BigIntegerField(default=0)),
                ("loose_batches", models.PositiveIntegerField(default=0)),
                (
                    "cells",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, size=None
                    ),
                ),
                ("coverage_wkb", models.BinaryField(null=True)),
                ("changed", models.DateTimeField(auto_now=True)),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="traffic_data",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["is_simulated", "name"],
            },
        ),
        migrations.CreateModel(
            name="Block",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sample", models.SmallIntegerField()),
                ("aircraft_class", models.SmallIntegerField()),
                ("south", models.IntegerField()),
                ("north", models.IntegerField()),
                ("west", models.IntegerField()),
                ("east", models.IntegerField()),
                ("first_step", models.IntegerField()),
                ("last_step", models.IntegerField()),
                (
                    "altitudes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SmallIntegerField(), size=None
                    ),
                ),
                (
                    "latitudes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), size=None
                    ),
                ),
                (
                    "longitudes",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), size=None
                    ),
                ),
                (
                    "steps",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), size=None
                    ),
                ),
                (
                    "aircraft",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), size=None
                    ),
                ),
                (
                    "data_set",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="blocks",
                        to="airtraffic.dataset",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Source",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("extent_wkb", models.BinaryField(null=True)),
                (
                    "observed_bounds",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, size=None
                    ),
                ),
                (
                    "cautions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(), default=list, size=None
                    ),
                ),
                ("summary", models.JSONField(default=dict)),
                ("added", models.DateTimeField(auto_now_add=True)),
                (
                    "data_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sources",
                        to="airtraffic.dataset",
                    ),
                ),
            ],
            options={
                "ordering": ["added"],
            },
        ),
        migrations.CreateModel(
            name="Collector",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "service",
                    models.CharField(
                        choices=[
                            ("adsb.lol", "adsb.lol"),
                            ("opensky", "OpenSky Network"),
                            ("receiver", "Your own receiver (readsb or dump1090)"),
                        ],
                        max_length=10,
                    ),
                ),
                ("address", models.CharField(max_length=500)),
                ("box", models.JSONField()),
                ("client_id", models.CharField(blank=True, max_length=200)),
                ("client_secret", models.CharField(blank=True, max_length=200)),
                ("token_address", models.CharField(blank=True, max_length=500)),
                ("token", models.TextField(blank=True)),
                ("token_expires", models.DateTimeField(null=True)),
                ("is_paused", models.BooleanField(default=False)),
                ("next_poll", models.DateTimeField(auto_now_add=True)),
                ("last_success", models.DateTimeField(null=True)),
                ("failures", models.PositiveIntegerField(default=0)),
                ("last_error", models.TextField(blank=True)),
                (
                    "data_set",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="collector",
                        to="airtraffic.dataset",
                    ),
                ),
                (
                    "source",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, to="airtraffic.source"
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="dataset",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("name"),
                models.F("owner"),
                name="one_name_each",
                nulls_distinct=False,
            ),
        ),
        migrations.AddIndex(
            model_name="block",
            index=models.Index(
                fields=["data_set", "sample", "south", "north", "west", "east"], name="block_bounds"
            ),
        ),
    ]
