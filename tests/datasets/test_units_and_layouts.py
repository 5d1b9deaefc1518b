"""Whatever its units, language and layout, a table gives its figure or a refusal."""

import csv
import io
import random

import openpyxl
import pytest

from coolsite.datasets import atlas
from coolsite.datasets.crop_table import read_harvests
from coolsite.datasets.errors import InputError
from coolsite.datasets.findings import Log
from coolsite.datasets.reading.units import unit_in
from coolsite.datasets.vector_formats import read_as_saved
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.regions.user_layers.settlement_table import people_of
from coolsite.reports.messages.reasons import sentence


def saved(tmp_path, text, name="t.csv"):
    (path := tmp_path / name).write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    return path


def workbook(tmp_path, sheets, merged=(), formats=(), hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    for cell, looks in formats:
        sheet[cell].number_format = looks
    book.active = len(sheets) - 1
    book.save(path := tmp_path / "t.xlsx")
    return path


def tonnes(path):
    return read_harvests(path, "GMB", Log()).amounts.groupby("crop").t.sum().to_dict()


def study(key, path, **keys):
    return load_study("Gambia", {key: str(path)} | keys, Study)


@pytest.mark.parametrize(
    ("text", "target", "size"),
    [
        ("Output (lakh tonnes)", "t", 1e5),
        ("récolte (milliers de quintaux)", "t", 100),
        ("harvest_000_kg", "t", 1),
        ("production (bags of 50 kg)", "t", 0.05),
        ("Cooling (ton-hours)", "kWh", 3.51685),
        ("Cooling ('000 kWh/day)", "kW", 1000 / 24),
        ("Load, Btu/hr", "kW", 0.29307e-3),
        ("Chiller 2 kW", "kW", 1),
        ("Floor 100 cooling MWh 2023", "kWh", 1000),
    ],
)
def test_the_whole_of_a_unit_counts(text, target, size):
    subject = "" if target == "t" else "cooling"
    assert unit_in(text, subject).size_in(target) == pytest.approx(size, rel=1e-4)


@pytest.mark.parametrize(
    "text", ["load (kWh per guest)", "kWh/room", "output (t, dry matter)", "harvest (sacks)"]
)
def test_a_word_that_may_change_a_unit_is_refused(text):
    with pytest.raises(InputError):
        unit_in(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Harvest in thousand tonnes|crop,production|maize,35", {"maize": 35_000}),
        ("A survey of 1 000 farms (3000 plots)|crop,production|maize,35", {"maize": 35}),
        ("crop,Yield (t/ha),Production (t)|maize,2,900", {"maize": 900}),
        ("crop,wet production (t),dry production (t),total (t)|rice,1,2,3", {"rice": 3}),
        ("State,Maize,,Rice,|,ha,t,ha,t|West,5,10,7,21", {"maize": 10, "rice": 21}),
        ("région;mil (t);sorgho (kg)|Nord;12;3000", {"millet": 12, "sorghum": 3}),
        ("cultura;produção (mil toneladas)|milho;1,5", {"maize": 1500}),
        ("crop,value,unit|maize,7,ha|maize,9,t", {"maize": 9}),
    ],
)
def test_harvests(tmp_path, text, expected):
    assert tonnes(saved(tmp_path, text)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause", "remedy", "expected"),
    [
        ("crop,production (sacks)|maize,100", "bags", "unit=50 kg", 5),
        ("crop,production crates|maize,100", "crates", "unit=t", 100),
        ("Area sown|state,maize|West,100", "area", "unit=t", 100),
        (
            "crop,production A (t),production B (t)|maize,1,2",
            "2 columns",
            "column=production B (t)",
            2,
        ),
        ("crop,production (t)|maize,35.000", "decimal mark", "decimal=,", 35_000),
    ],
)
def test_a_doubt_is_refused_and_its_remedy_works(tmp_path, text, cause, remedy, expected):
    path = saved(tmp_path, text)
    with pytest.raises(InputError, match=rf"(?s)t\.csv.*{cause}.*#{remedy.partition('=')[0]}="):
        tonnes(path)
    assert tonnes(path.with_name(f"t.csv#{remedy}")) == {"maize": expected}


def test_a_study_may_state_a_unit_with_a_slash(tmp_path):
    path = saved(tmp_path, "item,price|diesel,3.8")
    prices = study("tables.prices", f"{path}#unit=USD/gallon").prices
    assert prices.diesel_usd_per_litre == pytest.approx(3.8 / 3.78541)


def test_sheets_are_chosen_by_rule_or_by_name(tmp_path):
    old, new = ([["Crop", "Production (t)"], ["Maize", t]] for t in (10, 20))
    assert tonnes(workbook(tmp_path, {"About": [["Notes"]], "a": old, "b": new}, hidden="a")) == {
        "maize": 20
    }
    path = workbook(tmp_path, {"a": old, "b": new})
    with pytest.raises(InputError, match="sheets a, b"):
        tonnes(path)
    assert tonnes(path.with_name("t.xlsx#sheet=a")) == {"maize": 10}


def test_a_merged_label_is_that_of_each_row_and_a_merged_figure_counts_once(tmp_path):
    rows = [["Crop", "Farm", "Production (t)"], ["Maize", "A", 1000], [None, "B", 2000]]
    rows += [["Rice", "A", 300], [None, "B", None]]
    path = workbook(tmp_path, {"S": rows}, merged=["A2:A3", "A4:A5", "C4:C5"])
    assert tonnes(path) == {"maize": 3000, "rice": 300}


def test_number_formats_carry_units(tmp_path):
    rows = [["item", "price", "upkeep (%)"], ["libr", 1_500_000, 0.02]]
    path = workbook(tmp_path, {"S": rows}, formats=[("B2", "[$NGN] #,##0"), ("C2", "0%")])
    with pytest.raises(InputError, match="row 2, is in NGN"):
        study("tables.costs", path)
    cost = study("tables.costs", path, **{"tables.currency_per_usd": 1500}).costs["libr"]
    assert (cost.usd_per_unit, cost.upkeep_share) == pytest.approx((1000, 0.02))


@pytest.mark.parametrize(
    ("text", "rate", "usd"),
    [
        ("item,price,unit|diesel,120,US cents/litre", 600, 1.2),
        ("article;prix;unité|gazole;720;FCFA/l", 600, 1.2),
        ("item,price|Diesel (per 200 l),$240", None, 1.2),
        ("Prices in USD|item,price|diesel,1.2", 600, 1.2),
        ("item,price,unit|diesel,5.4553,imperial gallon", None, 1.2),
    ],
)
def test_prices(tmp_path, text, rate, usd):
    found = study("tables.prices", saved(tmp_path, text), **{"tables.currency_per_usd": rate})
    assert found.prices.diesel_usd_per_litre == pytest.approx(usd, rel=1e-4)
    assert "prices.diesel_usd_per_litre = 1.2" in sentence(found.read["tables.prices"].facts[0])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("item,price,currency|diesel,70,Leones", "is in Leones"),
        ("item,price,unit|diesel,1,USD/kg", "must be for each l"),
        ("item,price,unit|diesel,20,USD/jerrycan", "jerrycan"),
        ("item,price|diesel,1|Diesel,2", "again"),
    ],
)
def test_prices_that_are_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        study("tables.prices", saved(tmp_path, text))


def test_upkeep_in_money_is_a_yearly_sum_and_never_one_for_each_kw(tmp_path):
    path = saved(tmp_path, "item,usd_per_unit,fixed_usd,Fixed O&M (USD)|libr,700,5000,300")
    cost = study("tables.costs", path).costs["libr"]
    assert (cost.usd_per_unit, cost.fixed_usd, cost.fixed_usd_per_year) == (700, 5000, 300)
    for heading in ("O&M (USD/kW/year)", "O&M (USD/MWh)", "fixed (USD/kW)"):
        with pytest.raises(InputError, match="as a share of the price"):
            study("tables.costs", saved(tmp_path, f"item,{heading}|libr,20"))


def test_an_unlikely_price_gets_a_warning(tmp_path):
    log = study("tables.prices", saved(tmp_path, "item,price|diesel,9")).read["tables.prices"]
    assert "is likely" in sentence(log.warnings[0])


@pytest.mark.parametrize(
    "row",
    [
        "lat,lon|13.27,-16.65",
        "latitud;longitud|13,27;-16,65",
        "lat,lon|13 16.2 N,16 39 W",
        "Lat (N),Long (W)|13.27,16.65",
        "lat;lon|13°16'12'' N;16°39' O",
        "GPS / latitude,GPS / longitude|N13.27,W16.65",
    ],
)
def test_coordinates(tmp_path, row):
    (point,) = read_as_saved(saved(tmp_path, row)).shapes
    assert (point.x, point.y) == pytest.approx((-16.65, 13.27))


@pytest.mark.parametrize(
    "columns",
    [
        "Population male,Population total|28,57000",
        "pop2003,pop2023|1,57000",
        "Pop,PopStartYear|1,57000",
        "Rural population,Calibrated population|1,57000",
        "Population ('000),Population density|57,3",
        "habitants,hommes|57000,3",
    ],
)
def test_the_column_of_all_the_people_is_taken(tmp_path, columns):
    headings, cells = columns.split("|")
    table = read_as_saved(saved(tmp_path, f"#,lat,lon,{headings}|1,13.27,-16.65,{cells}")).table
    assert people_of(table).tolist() == [57_000]


@pytest.mark.parametrize(("name", "code"), [("Guinée", "GIN"), ("Egipto", "EGY"), ("Congo", "COG")])
def test_countries_in_other_languages(name, code):
    assert atlas.code_of(name) == code


@pytest.mark.parametrize("value", ["[" * 5000, "9" * 5000, "9" * 400])
def test_absurd_study_files_get_a_message(tmp_path, value):
    path = saved(tmp_path, f'[region]|name = "Gambia"|[risk]|draws = {value}', "s.toml")
    with pytest.raises(InputError):
        load_study(path, {}, Study)


LANGUAGES = [
    ("Crop", "Production", "Area", ["Maize", "Rice"], "thousand", "tonnes"),
    ("Culture", "Production", "Superficie", ["Maïs", "Riz"], "milliers de", "tonnes"),
    ("Cultivo", "Producción", "Superficie", ["Maíz", "Arroz"], "miles de", "toneladas"),
    ("Cultura", "Produção", "Área", ["Milho", "Arroz"], "mil", "toneladas"),
]


def any_table(dice, harvest_t):
    crop, production, area, names, thousand, tonne = dice.choice(LANGUAGES)
    base, each_t = dice.choice(
        [(tonne, 1), ("t", 1), ("kg", 1e-3), ("quintals", 0.1), ("50 kg bags", 0.05)]
    )
    times, factor = dice.choice([("", 1), ("", 1), (thousand, 1e3), ("'000", 1e3), ("lakh", 1e5)])
    unit, where = f"{times} {base}".strip(), dice.choice(["heading", "row", "column", "title"])
    values = [round(t / each_t / factor, 9) for t in harvest_t]
    if wide := where != "column" and dice.random() < 0.4:
        columns = [
            ["Zone", "", "North"],
            *([n, unit, v] for n, v in zip(names, values, strict=True)),
        ]
    else:
        columns = [[crop, "", *names], [production, unit, *values], [f"{area} (ha)", "", 7, 8]]
    if where == "heading":
        columns = [
            [f"{name} ({said})" if said else name, "", *rest] for name, said, *rest in columns
        ]
    if where == "column" and not wide:
        columns.append(["Unit", "", unit, unit])
    dice.shuffle(columns)
    rows = [list(row) for row in zip(*columns, strict=True)]
    rows = rows if where == "row" else [rows[0], *rows[2:]]
    case = dice.choice([str, str.upper, str.lower])
    rows = [[f"{production} ({unit})"]] * (where == "title") + rows
    return [[case(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]


def test_one_table_in_any_dress_gives_one_figure_or_a_refusal(tmp_path):
    dice, refused = random.Random(17), 0
    for _ in range(300):
        harvest_t = [dice.choice([1, 50, 1000]) * dice.randrange(1, 900) for _ in range(2)]
        rows = any_table(dice, harvest_t)
        if dice.random() < 0.15:
            path = workbook(tmp_path, {"Sheet1": rows})
        else:
            separator, point = dice.choice([",.", ";,", ";.", "\t.", "\t,"])
            text = io.StringIO()
            csv.writer(text, delimiter=separator).writerows(
                [c if isinstance(c, str) else f"{c:.12g}".replace(".", point) for c in row]
                for row in rows
            )
            path = tmp_path / "t.csv"
            path.write_bytes(text.getvalue().encode(dice.choice(["utf-8-sig", "utf-16", "cp1252"])))
        try:
            found = tonnes(path)
        except InputError as error:
            assert "decimal mark" in str(error), rows
            refused += 1
        else:
            assert found == pytest.approx(
                dict(zip(("maize", "rice"), harvest_t, strict=True)), rel=1e-5
            ), rows
    assert refused < 30
