"""Every column of a table of places is used, asked about, or cannot change a plan."""

# ruff: noqa: E501 (a table is one line)

import json
import re
import tomllib

import numpy as np
import pandas as pd
import pytest

from coolsite.datasets.findings import Log
from coolsite.datasets.load_file import read_load
from coolsite.planning import InputError
from coolsite.planning.input_check import survey
from coolsite.planning.pipeline import region_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.regions.biomass.crops import RESIDUES
from coolsite.regions.user_layers.demand import read_demand
from coolsite.regions.user_layers.existing_plants import read_existing
from coolsite.regions.user_layers.heat_sources import read_heat_sources
from coolsite.regions.user_layers.roles import columns_by_key
from coolsite.regions.user_layers.settings import LAYER_OF, ColumnSettings
from coolsite.reports.messages.reasons import sentence

A, B, C = "13.28,-16.66", "13.44,-15.54", "13.32,-14.22"
STUDY = Study()


@pytest.fixture(scope="module")
def read(own_cache, tmp_path_factory):
    region = region_of(load_study("Gambia", {"region.most_climates": 1}, Study))
    where, path = (region.sites, region.area, region.plane), tmp_path_factory.mktemp("t") / "t.csv"

    def of(text, layer="demand", stated=None):
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        log = Log(columns=columns_by_key(ColumnSettings(**{layer: stated}))[f"layers.{layer}"])
        if layer == "demand":
            given = read_demand(path, STUDY.demand, *where, log)
            table = pd.DataFrame(given.wants).join(given.table)
        elif layer == "heat_sources":
            table = read_heat_sources(path, STUDY.heat, RESIDUES, *where, log)
        else:
            table = read_existing(path, *where, log)
        return table, " ".join(map(sentence, log.facts + log.warnings))

    return of


def lines_of(error):
    """The lines to paste, and all the answers that each offers."""
    lines = [line for line in str(error).splitlines() if line.startswith('    "')]
    return {key: rest for key, *rest in (re.findall(r'"([^"]*)"', line) for line in lines)}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"Mandi,lat,lon,Produce,Tonnes per week|a,{A},Fish,35", {"commodity": ["fish"], "tonnes_per_day": [5]}),
        (f"Nom,lat,lon,Denrée,Quantité (kg/jour)|a,{A},Lait,500", {"tonnes_per_day": [0.5]}),
        (f"lat,lon,type,litres_per_day|{A},dairy,2000", {"tonnes_per_day": [2.06]}),
        (f"lat,lon,Type,Intake (t/day)|{A},Meat market,2", {"commodity": ["meat"]}),
        (f"name,lat,lon|School Lane Market,{A}", {"commodity": ["vegetables"], "storage_t": [30]}),
        (f"lat,lon,osm_type,amenity|{A},node,doctors|{B},way,hospital", {"storage_t": [0.03, 0.1]}),
        (f"lat,lon,kind,Status|{A},PHCU,Functional|{B},PHCU,Closed", {"storage_t": [0.03]}),
        (f"lat,lon,Okra (t/day),Meat (kg/day)|{A},1,500|{B},,250", {"commodity": ["okra", "meat", "meat"], "tonnes_per_day": [1, 0.5, 0.25]}),
        # April to July has 122 days.
        (f"lat,lon,Volume (t/year),Harvest season|{A},610,Apr-Jul", {"tonnes_per_day": [5]}),
        (f"lat,lon,Quantity,Unit|{A},700,kg/week|{B},2,t/day", {"tonnes_per_day": [0.1, 2]}),
        (f"name,lat,lon,storage_t|a,{A},0|b,{B},4", {"storage_t": [4]}),
        (f"name,lat,lon,storage_t|Total,{A},3|b,{B},4|c,{C},1", {"storage_t": [3, 4, 1]}),
        (f"name,lat,lon,storage_t|a,{A},3|b,{B},4|Total,26.72,-32.2,7", {"storage_t": [3, 4]}),
        (f"name,lat,lon,storage_t|Ab,{A},3|AB,{A},3", {"storage_t": [3]}),
        (f"stall_id,name,lat,lon,storage_t|1,a,{A},3|2,a,{A},3", {"storage_t": [3, 3]}),
        ('name,Location,storage_t|a,"13.28, -16.66",3', {"lat": [13.28], "lon": [-16.66]}),
        ("g1-name,g1-gps,g1-storage_t,KEY|a,13.28 -16.66 12 4,3,uuid:1", {"storage_t": [3]}),
        (f"lat,lon,storage_t,Number of traders,Distance (km),Empty (kW)|{A},3,40,2,", {"storage_t": [3]}),
        (f"lat,lon,Power supply (hours/week)|{A},42", {"outage_hours": [18 * 365]}),
    ],
)  # fmt: skip
def test_headings_that_any_reader_understands_need_no_question(read, text, expected):
    found, _ = read(text)
    for name, values in expected.items():
        assert found[name].tolist() == pytest.approx(values)


def test_a_mills_amount_and_its_hours_are_one_fact(read):
    head = "lat,lon,kind,season,hours_per_day,heat_c"
    for heading, figure, column, expected in (
        ("Husk (t/day)", 10, "mill_t", 1200),
        ("Husk (t/h)", 1, "mill_t", 1440),
        ("Husk (t/season)", 900, "mill_t", 900),
        ("Heat (MWh/year)", 144, "heat_kw", 100),
        ("Heat (kWh/day)", 600, "heat_kw", 50),
    ):
        text = f"{head},{heading}|{A},rice mill,Nov-Feb,12,90,{figure}"
        assert read(text, "heat_sources")[0][column][0] == pytest.approx(expected), heading


def test_rows_that_are_left_out_are_named(read):
    text = f"name,lat,lon,fuel,engine_kw,heat_kw,heat_c|Dam,{A},Hydro,9,,|Kiln,{B},Solar,,50,90|Lost,,,HFO,9,,"
    found, said = read(text, "heat_sources")
    assert found["name"].tolist() == ["Kiln"] and "2 (Dam)" in said and "4 (Lost)" in said


@pytest.mark.parametrize(
    ("text", "answers", "column", "expected"),
    [
        (f"lat,lon,Size,Sorte|{A},7,fish", {"Size": "storage_t", "Sorte": "commodity"}, "storage_t", [7]),
        (f"lat,lon,type|{A},BHU|{B},DHQ", {"type: BHU": "clinic", "type: DHQ": "ignore"}, "storage_t", [0.03]),
        (f"lat,lon,commodity|{A},Tilapia", {"commodity: Tilapia": "fish"}, "commodity", ["fish"]),
        (f"name,lat,lon|Ida Clinic,{A}", {"name": "name_and_kind"}, "commodity", ["vaccine"]),
        (f"lat,lon,Sales (t/day),Arrivals (t/day)|{A},1,2", {"Sales (t/day)": "ignore", "Arrivals (t/day)": "tonnes_per_day"}, "tonnes_per_day", [2]),
        (f"Nord,Est|{A}", {"Nord": "lat", "Est": "lon"}, "lat", [13.28]),
    ],
)  # fmt: skip
def test_one_message_holds_the_questions_and_its_lines_settle_them(
    read, text, answers, column, expected
):
    with pytest.raises(InputError) as error:
        read(text)
    offered = lines_of(error.value)
    assert offered.keys() == answers.keys() and all(answers[k] in offered[k] for k in answers)
    pasted = tomllib.loads(str(error.value).split("each line:")[1])["columns"]["demand"]
    assert pasted.keys() == answers.keys()
    assert read(text, stated=answers)[0][column].tolist() == expected


@pytest.mark.parametrize(
    ("stated", "said"),
    [
        ({"Crates a day": "tonnes"}, 'Did you mean "tonnes_per_day"'),
        ({"Crate": "ignore"}, 'Is it "Crates a day"'),
        ({"Crates a day": "?"}, "put the answer"),
        ({"Crates a day": "tonnes_per_day; kW"}, "is in kW"),
        ({"Crates a day": "name; kg"}, "takes no unit"),
    ],
)
def test_a_line_that_cannot_hold_is_refused(read, stated, said):
    with pytest.raises(InputError, match=said):
        read(f"lat,lon,Crates a day|{A},100", stated=stated)


def test_a_count_of_crates_needs_their_weight(read):
    for heading in ("Crates a day", "Crates per day", "Bags/day"):
        text = f"lat,lon,{heading}|{A},100"
        with pytest.raises(InputError, match="In what unit"):
            read(text, stated={heading: "tonnes_per_day"})
        found, _ = read(text, stated={heading: "tonnes_per_day; 20 kg/day"})
        assert found.tonnes_per_day[0] == 2


GOOD = [
    ("demand", f"name,lat,lon,commodity,tonnes_per_day,season,grid_hours_per_day|a,{A},fish,2,Jan-Mar,4|b,{B},mango,3,all,0"),
    ("demand", f"name,lat,lon,kind,status|a,{A},clinic,open|b,{B},hospital,open|c,{C},clinic,closed"),
    ("demand", f"id,name,lat,lon,storage_t,diesel_usd_per_litre|1,a,{A},5,2|2,a,{A},5,2|2,a,{A},5,2"),
    ("heat_sources", f"name,lat,lon,kind,heat_kw,heat_c,residue_t_per_year,season|a,{A},rice mill,90,120,500,Nov-Feb"),
    ("heat_sources", f"name,lat,lon,fuel,capacity_mw,hours_per_day|a,{A},HFO,2,6|b,{B},Hydro,3,24"),
    ("existing_plants", f"name,lat,lon,storage_t,ice_t_per_day,commodity|a,{A},50,2,potato"),
]  # fmt: skip
DISTRACTING = {
    "Notes": "good road", "Phone": "2204391", "Year built": "2011", "Price": "35", "Altitude": "9",
    "Losses (t/day)": "1", "Peak volume (t/day)": "8", "Grade": "B", "Hours open": "9",
    "Solar capacity (kW)": "12", "Road type": "paved", "Water price (USD/l)": "0.1", "Owner": "Fish Ltd",
}  # fmt: skip


@pytest.mark.parametrize(("layer", "text"), GOOD)
def test_unknown_headings_and_more_columns_give_the_same_figures_or_a_question(read, layer, text):
    def figures(table):
        return table.drop(columns=["name", "line", "kind", "fuel"], errors="ignore")

    random, expected = np.random.default_rng(7), figures(read(text, layer)[0])
    header, *rows = text.split("|")
    outcomes = set()
    for _ in range(60):
        names, share = header.split(","), random.choice([0, 0.15, 0.5])
        new = [
            "".join(random.choice(list("bdgkqvz"), 6)) if random.random() < share else n
            for n in names
        ]
        more = random.choice(list(DISTRACTING), random.integers(3), replace=False).tolist()
        cells = [DISTRACTING[name] for name in more]
        changed = "|".join([",".join(new + more), *(",".join([row, *cells]) for row in rows)])
        try:
            found = read(changed, layer)[0]
            outcomes.add("read")
        except InputError as error:
            assert lines_of(error), (changed, error)
            outcomes.add("asked")
            true = {"capacity_mw": "engine_kw; MW"}
            answers = {n: true.get(was, was) for n, was in zip(new, names, strict=True) if n != was}
            found = read(changed, layer, answers | dict.fromkeys(more, "ignore"))[0]
        pd.testing.assert_frame_equal(figures(found), expected, check_like=True, obj=changed)
    assert outcomes == {"read", "asked"}


HOURS = "|".join(f"2021-01-{1 + h // 24:02} {h % 24:02}:00,{h % 24}" for h in range(24))
MONTHS = "|".join(f"2021-{month:02}-15,{20 + month}" for month in range(1, 13))
# For each key, a table under the names of its roles.
TABLES = {
    "layers.demand": f"lat,lon,storage_t|{A},3",
    "layers.heat_sources": f"lat,lon,engine_kw|{A},300",
    "layers.existing_plants": f"lat,lon,storage_t|{A},3",
    "layers.candidates": f"name,lat,lon|a,{A}",
    "layers.population": f"name,lat,lon,population,grid_hours_per_day|a,{A},900000,4|b,{B},800000,2",
    "layers.state_population": "state,population|Western,700000",
    "layers.state_supply": "state,diesel_usd_per_litre|Western,2",
    "layers.crops": "state,crop,production|Western,maize,9000",
    "tables.costs": "item,price,life|pv,900,20",
    "tables.prices": "item,price|diesel,1.5",
    "tables.residues": "crop,part,ratio|maize,cobs,0.4",
    "layers.weather": f"time,temperature|{MONTHS}",
    "load.file": f"time,load (kW)|{HOURS}",
    "site.power_file": f"time,load (kW)|{HOURS}",
}


@pytest.mark.parametrize("key", TABLES)
def test_the_study_settles_the_columns_of_every_table(key, tmp_path, own_cache):
    header, _, rows = TABLES[key].partition("|")
    is_site = key in ("load.file", "site.power_file", "layers.weather")
    place = {"site.lat": 13.4, "site.lon": -15.5, "site.households": 50}

    def found(header, keys):
        (path := tmp_path / "t.csv").write_text(f"{header}|{rows}".replace("|", "\n"))
        keys |= {key: str(path)} | (place if is_site else {"region.name": "Gambia"})
        seen = survey(load_study(None, keys, SiteStudy if is_site else Study))
        said = [str(value) for each in seen.understood[key] for value in each.values()]
        return seen.totals, [text for text in said if re.fullmatch(r"[\d.]+", text)]

    roles = [name.replace(" (kW)", "; kW") for name in header.split(",")]
    stated = {f"Q{'xyzvw'[n]}": role for n, role in enumerate(roles)}
    assert found(",".join(stated), {f"columns.{LAYER_OF[key]}": stated}) == found(header, {})
    assert {LAYER_OF[each] for each in TABLES} == set(vars(ColumnSettings()))


def test_columns_of_a_file_that_is_not_given_are_refused():
    with pytest.raises(InputError, match=r"columns\.demand is of a file"):
        load_study("Gambia", {"columns.demand.Size": "storage_t"}, Study)


@pytest.mark.parametrize(
    ("header", "cells", "kw"),
    [
        ("Demand (kW),Solar power (kW)", "4,1", 4),
        ("Homes (kW),Mill power (kW),All (kW)", "4,1,5", 5),
        ("Peak power (kW),Energy (kW\N{MIDDLE DOT}h)", "9,3", 3),
        ("Homes (kW),Mill power (kW)", "4,1", None),
        ("Max (kW)", "9", None),
    ],
)
def test_a_load_is_never_a_peak_a_supply_or_a_part(tmp_path, header, cells, kw):
    rows = "".join(f"{hour}:00,{cells}\n" for hour in range(24))
    (path := tmp_path / "l.csv").write_text(f"Time,{header}\n{rows}", encoding="utf-8")
    if kw:
        assert set(read_load(path, electric=True).values) == {kw}
    else:
        with pytest.raises(InputError, match="#column="):
            read_load(path, electric=True)


def test_check_shows_each_place_to_people_and_to_programs(coolsite, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.csv").write_text(
        f"name,lat,lon,Produce,storage_t\nZed,{B},Fish,9000\nAb,{A},okra,3000"
    )
    words = ("check", "Gambia", "--set", "layers.demand=m.csv")
    said = coolsite(*words).stdout
    assert re.search(r"2 +Zed +fish", said) and "12,000 t of storage" in said
    places = json.loads(coolsite(*words, "--json").stdout)["places"]["layers.demand"]
    assert [(each["name"], each["wanted_storage_t"]) for each in places] == [
        ("Zed", 9000),
        ("Ab", 3000),
    ]
