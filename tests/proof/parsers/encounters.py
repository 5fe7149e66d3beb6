from encounters.importing import store
from encounters.tables.specs import TABLES
from geodata.forecast import download
from tests.proof.parsers.seeds import as_bytes, written
from tests.support import encounters, traffic
from tests.support.shapes import zipped


def sightings(path, owner, client):
    collection = owner.collections.create(name="Fuzzed")

    def read():
        store(collection, list(encounters.read(path).entries.values()))
        assert client.get(collection.get_absolute_url()).status_code == 200

    return written(
        path,
        lambda to: traffic.write_csv(to, [*encounters.ROWS, encounters.UNSURE], encounters.HEADER),
    ) * 9 + written(path, encounters.write_workbook), read


def _airports(path, owner, client, seeds):
    """Whatever is read must give a report at that airport its page."""
    collection = owner.collections.create(name="Fuzzed")
    collection.reports.create(key="1", facts={"place": "OPF"})

    def read():
        collection.assumptions["airports"] = encounters.read_table(path).rows
        collection.save()
        assert client.get(collection.get_absolute_url()).status_code == 200

    return seeds, read


def airport_tables(path, owner, client):
    labels = ",".join(column.label for column in TABLES["airports"].columns.values())
    daily = f"{labels}\nMIA,1100,B,yes\nOPF,400,D,no\n"
    totals = "Facility,Year,Total Operations,Days\nOPF,2023,9000,31\nOPF,2024,146000,365\n"
    return _airports(path, owner, client, as_bytes(daily, totals))


def terminal_area_forecast(path, owner, client):
    table = encounters.FORECAST_ROWS, encounters.FORECAST_HEADER
    seeds = written(path, lambda to: traffic.write_csv(to, *table)) * 9
    seeds += written(path, lambda to: encounters.write_workbook(to, *table))
    return _airports(path, owner, client, seeds)


def downloaded_forecast(path, owner, client):
    """The damage is to one table in the published zip."""
    table = encounters.FORECAST_ROWS, encounters.FORECAST_HEADER
    seeds = written(path, lambda to: traffic.write_csv(to, *table))
    seeds += as_bytes("LOCID,STATE,ATCT_FLAG\nOPF,FL,1\nX51,FL,0\n")

    def read():
        packed = path.with_suffix(".zip")
        packed.write_bytes(zipped({"a.csv": seeds[0], "b.csv": path.read_bytes()}))
        download._read(packed, lambda share: None)

    return seeds, read


def class_airspace(path, owner, client):
    table = encounters.NASR_ROWS, encounters.NASR_HEADER
    return _airports(path, owner, client, written(path, lambda to: traffic.write_csv(to, *table)))


PARSERS = [sightings, airport_tables, terminal_area_forecast, downloaded_forecast, class_airspace]
