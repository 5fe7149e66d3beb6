import io

import pytest

from core.errors import InputError
from core.files.json_text import parse_json
from core.files.text import read_text

TEXT = '{"name": "Zürich, 5 km²"}'


def read(data, max_bytes=1000):
    return read_text(io.BytesIO(data), max_bytes)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"]
)
def test_reads_unicode_however_it_was_saved(encoding):
    decoded = read(TEXT.encode(encoding))
    assert (decoded.text, decoded.notes) == (TEXT, ())


def test_reads_western_text_and_says_what_it_assumed():
    decoded = read(TEXT.encode("cp1252"))
    assert decoded.text == TEXT
    assert "Windows-1252" in decoded.notes[0]


@pytest.mark.parametrize(("name", "encoding"), [("Уфа", "cp1251"), ("東京", "shift_jis")])
def test_does_not_guess_a_code_page_from_one_short_word(name, encoding):
    with pytest.raises(InputError, match="Line 2 is not UTF-8"):
        read(f"first\n{name}".encode(encoding))


def test_refuses_a_file_over_the_limit():
    with pytest.raises(InputError, match="larger than the limit"):
        read(b" " * 11, max_bytes=10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ('{\n"a": }', "line 2, column 6"),
        ('{"a": 1, "a": 0}', "“a” appears twice"),
        ("[" * 33 + "]" * 33, "nested"),
        ("[" * 1_000_000, "nested"),
    ],
    ids=lambda value: value[:12],
)
def test_names_what_is_wrong_with_json(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text)


def test_a_number_too_small_to_hold_does_not_become_zero():
    assert parse_json("[1e-400, 0.0, 1e-7]") == ["1e-400", 0, 1e-7]


def test_accepts_nesting_up_to_the_limit():
    assert str(parse_json("[" * 32 + "]" * 32)) == "[" * 32 + "]" * 32


def test_refuses_json_of_too_many_numbers(monkeypatch):
    monkeypatch.setattr("core.files.json_text.MAX_VALUES", 3)
    with pytest.raises(InputError, match="over 3 numbers"):
        parse_json("[1, 2, 3, 4, 5]")
