import gzip
import io
import tarfile
import zipfile
from datetime import UTC, datetime

import numpy as np
import pyarrow as pa
import pytest

from core.errors import InputError
from core.files import chunks, json_stream, tables
from core.files.archives import Unpacker, list_inputs
from core.files.cells import CellError, amounts, decimals
from core.files.columns import Cell, measure, number, word
from core.files.times import TimeReader
from core.quantities.units import LENGTH

CLEAN = "time,name,height\n1,Zürich,10\n2,b,20\n"
ROWS = [{"time": "1", "name": "Zürich", "height": "10"}, {"time": "2", "name": "b", "height": "20"}]


def contents(*paths, **limits):
    unpacker = Unpacker(**limits)
    return {m.name: m.stream.read() for file in list_inputs(paths) for m in unpacker.members(file)}


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [b for m in Unpacker().members(list_inputs([path])[0]) for b in tables.read_table(m)]

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "|").encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n,,\n"),
        CLEAN.replace("Zürich", '"Zürich"').strip(),
        "Flights, June\n\n" + CLEAN,
        "Flights,,\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
    ],
    ids=repr,
)
def test_a_table_reads_the_same_however_it_was_saved(read, content):
    assert [row for batch in read(content) for row in batch.cells.to_pylist()] == ROWS


def test_rows_keep_their_numbers_across_chunks(read, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_CHARS", 40)
    lines = ["Title", "a,b,c", *(f"{n},x,y" if n % 7 else "short,row" for n in range(3, 40))]
    batches = read("\n".join(lines))
    assert len(batches) > 3
    for batch in batches:
        assert batch.row_numbers.tolist() == [int(cell) for cell in batch.cells["a"].to_pylist()]
    assert [row for batch in batches for row in batch.misshapen_rows] == [7, 14, 21, 28, 35]


@pytest.mark.parametrize("row", ['3,"open,30', '3,c,"open'])
def test_an_open_quotation_mark_cannot_swallow_the_rest(read, row):
    with pytest.raises(InputError, match="quotation mark"):
        read(f"{CLEAN}{row}\n" + "4,d,40\n" * 8)


def tar_of(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


def test_archives_open_by_content_even_when_nested_or_split(tmp_path):
    with zipfile.ZipFile(tmp_path / "in.dat", "w") as archive:
        archive.writestr("../../t.tgz", gzip.compress(tar_of({"./a.json": gzip.compress(b"A")})))
        archive.writestr("__MACOSX/._t.tgz", b"junk")
    whole = tar_of({"b": b"B" * 3000})
    (tmp_path / "day.tar.aa").write_bytes(whole[:2000])
    (tmp_path / "day.tar.ab").write_bytes(whole[2000:])
    assert contents(tmp_path) == {"day.tar.aa/b": b"B" * 3000, "in.dat/../../t.tgz/a.json": b"A"}


def garbled_zip(mark, offset):
    """A zip with one byte spoilt, in the record of its index that starts with this mark."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.csv", CLEAN)
    data = bytearray(file.getvalue())
    data[data.index(mark) + offset] = 0x7F
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(np.random.default_rng(1).bytes(200_000))[:-100], "cut short"),
        (tar_of({"a": b"A" * 200_000})[:100_000], "cut short"),
        (tar_of({"a": b"A" * 512, "b": b"B"})[:1024], "cut short"),
        (b"PK\x03\x04 and no more", "damaged"),
        (garbled_zip(b"PK\x01\x02", 6), "damaged"),
        (garbled_zip(b"PK\x05\x06", 17), "damaged"),
        (gzip.compress(b"\n" * 5_000_000), "unpacks to more than"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x"))))), "nested"),
    ],
    ids=["gzip", "tar", "tar at an entry", "zip", "version", "offset", "bomb", "nesting"],
)
def test_a_bad_archive_is_refused(tmp_path, data, message):
    (tmp_path / "bad").write_bytes(data)
    with pytest.raises(InputError, match=message):
        contents(tmp_path / "bad", max_unpacked_bytes=1e6)


@pytest.mark.parametrize(
    "text", ['{"a": 1}\n{"a": 2}\n', '[\n{"a": 1},{"a": 2}]', '{"a":\n1}{"a": 2}']
)
def test_json_values_stream_across_chunks(text, monkeypatch):
    monkeypatch.setattr(json_stream, "_CHUNK_CHARS", 7)
    values = list(json_stream.json_values(io.StringIO(text)))
    assert [each.value for each in values] == [{"a": 1}, {"a": 2}]
    assert values[1][0] == 2


@pytest.mark.parametrize("text", ['{"a": 1}\n{"a": ', '[{"a": 1},\n', '{"a": 1}\noops'])
def test_json_that_is_cut_short_is_refused(text):
    with pytest.raises(InputError, match="at line 2"):
        list(json_stream.json_values(io.StringIO(text)))


def test_half_a_character_in_a_column_name_is_replaced():
    [batch] = tables.batches_of(["a\ud800"], [(1, ["x"])])
    assert batch.cells.to_pylist() == [{"a?": "x"}]


def column(*cells):
    return pa.chunked_array([cells])


MOMENT = datetime(2025, 6, 14, 15, 4, 5, tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    "cell",
    [
        "1749913445",
        "1749913445000",
        "1749913445,0",
        1749913445_000_000_000,
        "45822.62783565",
        "2025-06-14T15:04:05Z",
        "2025-06-14 17:04:05+02:00",
        "2025-06-14 08:04:05 -0700",
        "2025/06/14 15:04:05.000",
        "14.06.2025 15:04:05",
        "14/06/2025 15:04:05",
        "6/14/2025 3:04:05 PM",
        "14 Jun 2025 15:04:05 UTC",
        "Sat, June 14, 2025 15:04:05",
        datetime.fromtimestamp(MOMENT, UTC),
    ],
)
def test_a_time_reads_the_same_however_it_is_written(cell):
    assert TimeReader().read(column(cell))[0] == pytest.approx(MOMENT, abs=0.01)


def test_a_local_time_follows_daylight_saving():
    times = TimeReader("America/New_York").read(
        column("2025-06-14 11:04:05", "2025-01-14 11:04:05")
    )
    assert [datetime.fromtimestamp(time, UTC).hour for time in times] == [15, 16]


@pytest.mark.parametrize("cell", ["03/04/2025 10:00", "25-06-14 15:04:05"])
def test_a_date_with_two_readings_is_not_guessed(cell):
    with pytest.raises(CellError, match="more than one order") as caught:
        TimeReader().read(column("1749913445", cell))
    assert caught.value.index == 1


def test_an_unreadable_time_is_not_a_time():
    cells = column("25-06-14 15:04:05", "25-02-30 10:00", "25-06-14 25:00", "soon", "")
    times = TimeReader(date_order="ymd").read(cells)
    assert times[0] == MOMENT
    assert np.isnan(times[1:]).all()


@pytest.mark.parametrize("cell", ["86.48-", "(86.48)", "86,48-", "( 86,48 )", "86.48 -", "86.48−"])
def test_a_negative_number_reads_as_a_ledger_writes_it(cell):
    assert decimals(column(cell, "1")).tolist() == [-86.48, 1]
    assert amounts(column(cell, "1"), among_decimal_commas=False).tolist() == [-86.48, 1]
    assert number("n", (), -99, 0).value(Cell(cell)) == -86.48
    assert measure("h", (), LENGTH, "m", -99, 0).value(Cell(cell)) == -86.48


@pytest.mark.parametrize("cell", ["-5-", "(-5)", "(5", "5)", "5-6", "(5)-", "-", "()", "(5 or so)"])
def test_other_dashes_and_parentheses_make_no_number(cell):
    assert np.isnan(decimals(column(cell))[0])
    assert np.isnan(amounts(column(cell), among_decimal_commas=False)[0])


def test_a_choice_is_matched_in_any_case():
    assert word("size", (), {"Large": 2}).value(Cell("LARGE")) == 2


def test_the_parts_of_an_archive_are_joined_in_any_case(tmp_path):
    whole = tar_of({"b": b"B" * 3000})
    (tmp_path / "DAY.TAR.AA").write_bytes(whole[:2000])
    (tmp_path / "DAY.TAR.AB").write_bytes(whole[2000:])
    assert contents(tmp_path) == {"DAY.TAR.AA/b": b"B" * 3000}


def test_a_table_in_another_code_page_keeps_its_headings_and_says_how_it_was_read(read):
    [batch] = read(("Город;Широта;Долгота\n" + "Новосибирск;55;83\n").encode("koi8-r"))
    assert batch.cells.to_pylist() == [{"Город": "Новосибирск", "Широта": "55", "Долгота": "83"}]
    assert "KOI8-R" in batch.notes[0]


def test_an_amount_beside_decimal_commas_is_not_guessed():
    assert amounts(column("3,500", "12.5"), among_decimal_commas=False).tolist() == [3500, 12.5]
    with pytest.raises(CellError, match="two ways"):
        amounts(column("900", "3.500"), among_decimal_commas=True)
