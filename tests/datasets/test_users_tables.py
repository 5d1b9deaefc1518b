"""A load or a catalogue as users really save it."""

import codecs

import numpy as np
import pytest
import xlsxwriter

from coolsite.datasets.errors import InputError
from coolsite.datasets.load_file import read_load
from coolsite.datasets.text import read_text
from coolsite.datasets.unit_sizes import read_units

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
KWH = [1000.5 + 250 * month for month in range(12)]
PLAIN = "month,cooling_kwh\n" + "".join(f"{m},{kwh}\n" for m, kwh in zip(MONTHS, KWH, strict=True))
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")
LINES = PLAIN.splitlines(keepends=True)


def read(tmp_path, content):
    path = tmp_path / "load.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_load(path)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        codecs.BOM_UTF8 + PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace(",", "\t").encode("utf-16"),
        EUROPEAN,
        "sep=;\n" + EUROPEAN.replace(";1000", ";1.000").replace(";2000", ";2 000"),
        "Hôtel du Lac, 2024\n\n" + PLAIN + ",\nTotal,28506\nSource: the meter\n",
        LINES[0] + ",kWh\n" + "".join(f"01/{m + 1:02}/2024,{kwh}\n" for m, kwh in enumerate(KWH)),
        LINES[0] + "".join(LINES[7:] + LINES[1:7]),
        PLAIN.replace("Jan,1000.5", 'Jan,"1,000.5"'),
        "Cooling (kWh)\n" + "".join(f"{kwh}\n".replace(".", ",") for kwh in KWH),
    ],
)
def test_every_dialect_gives_the_same_months(tmp_path, content):
    load = read(tmp_path, content)
    assert load.is_energy and load.values.tolist() == KWH


def test_a_workbook_gives_the_same_months(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "load.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("B3", ["Month", "Cooling MWh"])
        sheet.write_column("B4", range(1, 13))
        sheet.write_column("C4", [kwh / 1000 for kwh in KWH])
    assert read_load(tmp_path / "load.xlsx").values == pytest.approx(KWH)


def test_tons_become_kilowatts_and_the_leap_day_is_dropped(tmp_path):
    days = np.arange(8784) // 24
    load = read(tmp_path, "hour,load (RT)\n" + "".join(f"{h},{d}\n" for h, d in enumerate(days)))
    assert load.values[[58 * 24, 59 * 24]] == pytest.approx([58 * 3.51685, 60 * 3.51685])


@pytest.mark.parametrize(
    ("content", "hint"),
    [
        (PLAIN.replace("cooling_kwh", "cooling"), "unit in the heading"),
        (PLAIN.replace("1500.5", "n/a"), r'row 4, cooling_kwh: "n/a" is not a number'),
        (PLAIN.replace("1000.5", "#N/A"), "row 2, cooling_kwh"),
        (PLAIN.replace("1500.5", ""), "row 4, cooling_kwh: the cell is empty"),
        (PLAIN.replace("1500.5", "-3"), "row 4: a load of -3 is below zero"),
        ("".join(LINES[:-1]), "each month once"),
        (PLAIN.replace("Feb", "Jan"), "each month once"),
        ("month;kwh\n" + "".join(f"{m};1.234\n" for m in MONTHS), "decimal mark or a thousands"),
        ("hour,kw\n" + "".join(f"{h + 6},5\n" for h in range(12)), "covers 12 hours"),
        ("", "is empty"),
    ],
)
def test_a_faulty_load_names_its_place_and_the_remedy(tmp_path, content, hint):
    with pytest.raises(InputError, match=hint):
        read(tmp_path, content)


def test_a_catalogue_names_a_misspelt_technology(tmp_path):
    (tmp_path / "units.csv").write_text("Technology,Model,Size\nLiBr,A,100\namonia,B,50\n")
    with pytest.raises(InputError, match=r'row 3: .* Did you mean "ammonia"'):
        read_units(tmp_path / "units.csv", ["libr", "ammonia"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_short_text_is_read_as_it_was_written(tmp_path, encoding):
    random = np.random.default_rng(5)
    letters = "abcde 01,.;éèàçñÉ" + ("" if encoding == "cp1252" else "\N{MINUS SIGN}°²€ŋɗЗ東")
    for length in random.integers(1, 40, 150):
        text = "name,lat\n" + "".join(random.choice(list(letters), length)) + ",13.2\n"
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        assert read_text(tmp_path / "a.csv") == text


def test_a_file_that_mixes_encodings_is_refused(tmp_path):
    (tmp_path / "a.csv").write_bytes("name\nThiès\n".encode() + "Ségou\n".encode("cp1252"))
    with pytest.raises(InputError, match="mixes encodings"):
        read_text(tmp_path / "a.csv")
