"""What is typed in a form, or in a blank workbook, is what the engine reads."""

import random
import tomllib
from pathlib import Path

import openpyxl
import pytest

from coolsite.app.fields import fields_of, number_typed, read_form
from coolsite.app.sheets import workbook_of
from coolsite.planning import InputError
from coolsite.planning.input_check import survey
from coolsite.planning.study.editing import edited, upgraded
from coolsite.planning.study.io import entries_in, load_study, load_text, study_as_toml
from coolsite.planning.study.keys import keys_of
from coolsite.planning.study.parsing import flatten
from coolsite.planning.study.schema import Study
from coolsite.planning.study.site import SiteStudy
from coolsite.regions.user_layers.templates import TEMPLATES
from coolsite.reports.messages.reasons import sentences

BY_HAND = """# For the ministry.
format_version = 2
policy.grant_share = 0.1  # as promised
growth = { income_per_year = 0.01 }  # low

[region]
name = "Nigeria/Kano"  # not Kaduna

# From the survey of May.
[prices]
diesel_usd_per_litre = 1.1   # at the pump
# residue_usd_per_t = 5

[costs.pv]
usd_per_unit = 900  # a quotation
"""


def typed(text, **by_key):
    """The study after these are typed in its form, in local money."""
    study, stated = load_text(text, Path("study.toml"), Study), entries_in(text, Path())
    form = {name.replace("__", "."): value for name, value in by_key.items()}
    changes, fields = read_form(fields_of(study, stated, local=True), form)
    assert [field.error for field in fields.values() if field.error] == []
    return load_text(edited(upgraded(text, Path(), study), changes), Path("s.toml"), Study)


def test_any_edits_keep_every_comment_and_change_only_their_keys():
    names = [*dict(flatten(tomllib.loads(BY_HAND))), "prices.water_usd_per_m3", "policy.budget_usd"]
    names += ["costs.libr.usd_per_unit", "growth.crops_limit", "finance.tax_rate"]
    comments = [line.partition("#")[2] for line in BY_HAND.splitlines() if "#" in line]
    rng = random.Random(1)
    for _ in range(60):
        text, wanted = BY_HAND, dict(flatten(tomllib.loads(BY_HAND)))
        for name in rng.choices(names, k=6):
            wanted[name] = rng.choice([None, rng.random(), 'a "b" # c', ["x", "y"]])
            text = edited(text, {name: wanted[name]})
        assert dict(flatten(tomllib.loads(text))) == {n: v for n, v in wanted.items() if v}
        assert [comment for comment in comments if comment not in text] == []


@pytest.mark.parametrize(
    ("kind", "place"),
    [(Study, {"region.name": "Kenya"}), (SiteStudy, {"site.lat": 0, "site.lon": 37})],
)
def test_every_field_reads_back_what_it_shows(kind, place):
    study = load_study(None, place, kind)
    for field in fields_of(study, (), local=True).values():
        if field.saved:
            per_cent = " %" * field.unit.startswith("%")
            value = field.key.value
            near = pytest.approx(value, 1e-4) if type(value) in (int, float) else value
            assert field.value_of(field.saved + per_cent) == near


@pytest.mark.parametrize(
    ("text", "number"),
    [("0,8", 0.8), ("1 200,5", 1200.5), ("1.2000", 1.2), ("\N{MINUS SIGN}2", -2)],
)
def test_a_number_is_read_with_either_decimal_mark(text, number):
    assert number_typed(text) == number


@pytest.mark.parametrize(
    "text", ["1,200", "300.000", "1.200.000", "1,200.5", "12 USD", "nan", "inf"]
)
def test_a_number_in_doubt_is_refused(text):
    with pytest.raises(InputError):
        number_typed(text)


def test_a_fraction_in_a_field_of_per_cent_is_queried():
    fields = fields_of(Study(), (), local=False)
    for name in ("finance.discount_rate", "policy.grant_share"):
        with pytest.raises(InputError, match="Type 12"):
            fields[name].value_of("0.12")
        assert fields[name].value_of("0.12 %") == 0.0012


def test_a_tariff_or_an_exchange_rate_moves_nothing_else():
    before = typed(BY_HAND)
    after = typed(BY_HAND, finance__currency_per_usd="2000", prices__grid_usd_per_kwh="250")
    then, now = keys_of(before), keys_of(after)
    assert {name: key.value for name, key in now.items() if key.value != then[name].value} == {
        "finance.currency_per_usd": 2000,
        "prices.grid_usd_per_kwh": 0.125,
    }


def test_an_emptied_field_gets_the_countrys_figure_back():
    usual = load_study("Nigeria/Kano", {}, Study)
    changed = study_as_toml(typed(BY_HAND, finance__inflation="5"))
    back = typed(changed, finance__inflation="", prices__diesel_usd_per_litre="")
    assert (back.finance, back.prices) == (usual.finance, usual.prices)


MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
FILLED = {
    "layers.demand": ([["Kura", 11.77, 8.43, "tomato", 12.5]], "wants 12.5 t"),
    "layers.heat_sources": ([["Mill", 11.77, 8.43, 750, 120]], "spares 750 kW"),
    "layers.state_population": ([["Kano", 14_000_000]], "14,000,000"),
    "layers.crops": ([["Kano", "maize", 456_000]], "456,000"),
    "load.file": ([[month, 10_000] for month in MONTHS], "120 MWh"),
}


@pytest.mark.parametrize("key", TEMPLATES)
@pytest.mark.slow
def test_a_blank_workbook_is_read_once_it_is_filled(key, tmp_path):
    (path := tmp_path / "own.xlsx").write_bytes(workbook_of(key))
    book, (rows, said) = openpyxl.load_workbook(path), FILLED[key]
    for row in rows:
        book.active.append(row)
    book.save(path)
    site = {"site.lat": 12, "site.lon": 8.5}
    place, kind = (site, SiteStudy) if key == "load.file" else ({"region.name": "NGA/Kano"}, Study)
    found = survey(load_study(None, place | {key: path}, kind))
    facts = sentences([*found.understood[key], *found.totals])
    assert said in facts and "Not used" not in facts
    if key == "layers.demand":
        assert found.places[key].storage_t.tolist() == [12.5]
