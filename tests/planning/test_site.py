"""Site studies, with one for each chiller, source of heat and connection."""

import json
from functools import cache

import numpy as np
import numpy_financial as npf
import pytest
from worlds import UNIFORM_SITE

from coolsite.planning import InputError, assess_site
from coolsite.planning.feasibility.candidates import verified
from coolsite.planning.feasibility.options import compare_options
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.feasibility.whole_units import Catalogue
from coolsite.planning.runtime.progress import silent
from coolsite.planning.sizing.baseline import baseline_drafts
from coolsite.planning.sizing.verification import plant_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.plants.costs import CHILLERS, COLLECTORS

BANGKOK = UNIFORM_SITE | {
    "site.lat": 13.75,
    "site.lon": 100.5,
    "load.mean_kw": 200,
    "technologies.dry_cooler": False,
}
ASWAN = BANGKOK | {"site.lat": 24.09, "site.lon": 32.9}
GRID = {"prices.grid_usd_per_kwh": 0.12}


def only(names, *wanted):
    return {f"technologies.{n}": n in wanted for n in names if n != "compression"}


# With nothing on offer, a study holds the user's plant and the two on compression.
OWN = BANGKOK | only(CHILLERS)


def sizes(**given):
    return {f"sizes.{name}": size for name, size in given.items()}


@cache
def _assessed(keys):
    return assess_site(None, UNIFORM_SITE | json.loads(keys))


def assessed(keys):
    return _assessed(json.dumps(keys, sort_keys=True))


def plant(keys, option="given"):
    return assessed(keys).options.set_index("option").loc[option]


def made_mwh(keys, item, option="given"):
    monthly = assessed(keys).monthly
    return monthly[monthly.option == option][f"{item}_mwh"].sum()


@pytest.mark.parametrize(
    ("chiller", "cop"),
    [
        ("libr", 0.68),
        ("libr_double", 1.36),
        ("libr_two_stage", 0.38),
        ("accumulator", 0.6),
        ("ammonia", 0.63),
    ],
)
def test_each_chiller_can_be_chosen_and_serves_the_load(chiller, cop):
    place = ASWAN if chiller == "accumulator" else BANGKOK
    off = {"technologies.pv": False, "site.power_kw": 0} | only(COLLECTORS)
    best = plant(place | only(CHILLERS, chiller) | off | {"site.whole_units": False}, "biomass")
    assert best.chiller == chiller and best.unmet_share <= 0.01
    assert best.cop == pytest.approx(cop, rel=0.1)
    heat_mwh = best.biomass_t_per_year * best.fuel_mj_per_kg / 3.6 * best.boiler_efficiency
    assert heat_mwh * best.cop == pytest.approx(best.cooling_mwh_per_year, rel=0.05)


@pytest.mark.parametrize(
    ("source", "size", "keys"),
    [
        ("boiler", 400, {"site.fuel": "forest residue"}),
        ("wood_boiler", 400, {}),
        ("gas_boiler", 400, {"prices.gas_usd_per_kwh": 0.025}),
        ("oil_boiler", 400, {}),
        ("flat_plate", 1500, {}),
        ("evacuated_tube", 1500, {}),
        ("trough", 1500, {}),
        ("waste_heat", 400, {"site.power_kw": 400}),
        ("process_heat", 400, {"site.waste_heat_kw": 400}),
        ("cogeneration", 400, GRID | {"prices.grid_sale_usd_per_kwh": 0.1}),
    ],
)
@pytest.mark.slow
def test_each_source_of_heat_drives_a_plant(source, size, keys):
    keys = OWN | keys | sizes(libr=300, hot_store=1000, **{source: size})
    given = plant(keys)
    assert given.energy_source == source
    assert made_mwh(keys, source) * given.cop == pytest.approx(given.cooling_mwh_per_year, rel=0.1)


def test_the_connections_rank_as_el_gohary_found():
    both = OWN | sizes(libr_two_stage=400, flat_plate=600, waste_heat=500) | {"site.power_kw": 100}
    sun = {
        name: made_mwh(both | {"equipment.solar_connection": name}, "flat_plate")
        for name in ("series_a", "series_b", "parallel", "part_series")
    }
    assert min(sun["series_b"], sun["part_series"]) > 1.03 * max(sun["series_a"], sun["parallel"])


@pytest.mark.parametrize("part", ["heat_exchanger", "rectifier", "precooler"])
@pytest.mark.slow
def test_leaving_a_part_out_of_the_ammonia_chiller_costs_fuel(part):
    whole = OWN | sizes(ammonia=300, boiler=900)
    assert plant(whole | {f"equipment.ammonia_{part}": False}).cop < 0.99 * plant(whole).cop


def test_cool_waste_heat_picks_the_two_stage_chiller_and_says_why_others_cannot():
    mill = BANGKOK | {"site.waste_heat_kw": 900, "site.waste_heat_c": 72, "site.power_kw": 0}
    mill |= only(COLLECTORS) | {"technologies.boiler": False, "technologies.pv": False}
    best = plant(mill | only(CHILLERS, "libr", "libr_two_stage"), "waste_heat")
    assert (best.chiller, best.energy_source) == ("libr_two_stage", "process_heat")
    (note, *_) = assessed(mill | only(CHILLERS, "libr")).summary["options"][0]["notes"]
    assert "too cool" in note or "hot enough" in note


def test_wood_that_does_not_grow_back_counts_as_co2():
    wood = OWN | sizes(libr=300, wood_boiler=400)
    none, all_of_it = (plant(wood | {"emissions.wood_non_renewable_share": s}) for s in (0, 1))
    # Dry wood is about half carbon.
    expected_t = none.wood_t_per_year * 0.8 * 0.5 * 44 / 12
    assert all_of_it.co2_t_per_year - none.co2_t_per_year == pytest.approx(expected_t, rel=0.05)


def test_a_dry_cooler_takes_no_water_and_gives_less_cold():
    wet = OWN | sizes(ammonia=200, boiler=600)
    dry = plant(wet | {"technologies.dry_cooler": True, "technologies.cooling_tower": False})
    assert (dry.sink, dry.water_m3_per_year) == ("dry_cooler", 0)
    assert dry.cop < plant(wet).cop and plant(wet).water_m3_per_year > 5000


def test_longer_pipes_take_more_fuel_for_the_same_cooling():
    near = OWN | sizes(libr=400, boiler=600)
    far = plant(near | {"equipment.pipe_m_per_kw": 20})
    assert far.biomass_t_per_year > 1.08 * plant(near).biomass_t_per_year


def test_a_time_of_use_bill_follows_from_the_hours_and_a_store_shifts_them():
    rates = {"prices.grid_peak_usd_per_kwh": 0.4, "prices.grid_demand_usd_per_kw_month": 5}
    result = assessed(OWN | GRID | rates)
    hours = result.hourly[result.hourly.option == "compression"]
    when = np.datetime64("2021-01-01T00") + hours.hour.to_numpy().astype("timedelta64[h]")
    peak = np.is_busday(when.astype("datetime64[D]")) & (hours.hour % 24).between(9, 21)
    bill = hours.grid_kw @ np.where(peak, 0.4, 0.12)
    bill += 5 * hours.grid_kw.groupby(when.astype("datetime64[M]")).max().sum()
    flows = result.cashflows[result.cashflows.option == "compression"]
    assert -flows.grid_usd.iloc[1] == pytest.approx(0.95 * bill, rel=2e-3)
    assert hours.grid_kw[peak].mean() < 0.5 * hours.grid_kw[~peak].mean()


def test_in_an_outage_nothing_is_bought_or_sold_and_the_load_is_still_met():
    keys = OWN | GRID | {"grid.outage_hours_per_year": 1000, "prices.grid_sale_usd_per_kwh": 0.1}
    result = assessed(keys | sizes(libr=350, cogeneration=400))
    down = ~load_study(None, keys, SiteStudy).tariff.is_up
    for name, hours in result.hourly.groupby("option"):
        assert hours.grid_kw[down].sum() == hours.sold_kw[down].sum() == 0, name
        assert hours.unmet_kw.sum() < 0.02 * hours.load_kw.sum(), name
    assert result.options.set_index("option").sold_mwh_per_year["given"] > 1000


def test_sizes_come_in_the_units_of_the_users_catalogue(tmp_path):
    (tmp_path / "units.csv").write_text("technology;model;size\nlibr;Acme 70,5;70,5\n")
    (tmp_path / "site.toml").write_text('[site]\ncatalogue = "units.csv"\n')
    off = only(CHILLERS, "libr") | only(COLLECTORS) | {"site.power_kw": 0}
    result = assess_site(tmp_path / "site.toml", BANGKOK | off)
    (option,) = (o for o in result.summary["options"] if o["option"] == "biomass")
    chiller = option["equipment"][0]
    assert chiller["model"] == "Acme 70,5" and chiller["size"] == 70.5 * chiller["count"]


def test_the_users_monthly_load_is_the_one_served(tmp_path):
    mwh = [50, 60, 80, 100, 120, 110, 100, 90, 80, 70, 60, 0]
    (tmp_path / "load.csv").write_text("cooling_mwh\n" + "\n".join(map(str, mwh)))
    keys = OWN | {
        "load.mean_kw": None,
        "load.kind": "office",
        "load.file": str(tmp_path / "load.csv"),
    }
    monthly = assessed(keys).monthly
    assert monthly[monthly.option == "compression"].served_mwh.tolist() == pytest.approx(
        mwh, rel=0.04
    )


def test_a_whole_study_closes_its_hours_its_flows_and_its_money(site_result):
    assert site_result.options.option.tolist() == [
        *(
            "waste_heat",
            "solar_heat",
            "solar_heat_and_pv",
            "biomass",
            "compression",
            "compression_pv",
        )
    ]
    for row in site_result.options.itertuples():
        cash, months, flows = (
            table[table.option == row.option]
            for table in (site_result.cashflows, site_result.monthly, site_result.flows)
        )
        assert npf.npv(0.08, cash.net_usd) == pytest.approx(row.npv_usd, abs=0.01)
        # The months are at the full load, and the cash at the plant's availability.
        available = row.cooling_mwh_per_year / months.served_mwh.sum()
        assert available == pytest.approx(0.95, abs=0.002)
        months = months.select_dtypes("number") * available
        assert months.diesel_usd.sum() == pytest.approx(-cash.diesel_usd.iloc[1], abs=0.2)
        delivered_usd = cash.residue_usd.iloc[1] + cash.haulage_usd.iloc[1]
        assert months.residue_usd.sum() == pytest.approx(-delivered_usd, abs=0.2)
        sent, got = (flows.groupby(end).mwh_per_year.sum() for end in ("from", "to"))
        assert (sent - got).dropna().abs().max() < 0.01


def test_plants_that_sell_through_outages_balance_every_hour(audit):
    keys = {"prices.grid_sale_usd_per_kwh": 0.11, "grid.outage_hours_per_year": 800}
    keys |= {"prices.diesel_usd_per_litre": 0.3, "prices.grid_demand_usd_per_kw_month": 4}
    premises = survey(
        load_study(None, UNIFORM_SITE | ASWAN | GRID | only(CHILLERS, "libr") | keys, SiteStudy)
    )
    sold_kwh = 0
    for option in compare_options(premises, silent):
        first = plant_of(option.plant.draft, option.plant.draft.first)
        audit(first, year := premises.basis.run(first))
        sold_kwh += year.sold.sum()
    assert sold_kwh > 0


def test_a_plant_of_a_plan_opens_as_a_site(result, result_folder):
    planned = result.plants.iloc[0]
    site = assess_site(result_folder, only(CHILLERS), plant=planned.plant_id.lower())
    opened = site.options.set_index("option").loc["given"]
    assert (opened.chiller, opened.cooling_kw) == (planned.chiller, planned.cooling_kw)
    assert opened.capex_usd == pytest.approx(planned.capex_usd, rel=0.002)
    assert opened.lcoc_usd_per_kwh == pytest.approx(planned.lcoc_usd_per_kwh, rel=0.03)


@pytest.mark.parametrize(
    ("keys", "hint"),
    [
        ({"site.lat": 0, "site.lon": -25}, "lies at sea"),
        ({"site.lat": None}, "no place"),
        ({"site.fuel": "rise husks"}, 'Did you mean "rice_husk"'),
        ({"policy.budget_usd": 5}, "not a study key"),
        ({"load.kind": "factory", "load.mean_kw": None}, "load.peak_kw"),
        ({"prices.grid_sale_usd_per_kwh": 0.1}, "needs a grid"),
        (sizes(boiler=100), "exactly one chiller"),
        (sizes(libr=100), "no heat"),
        (sizes(libr_double=100, flat_plate=500), "cannot serve"),
        (sizes(libr=100, boiler=200) | {"load.supply_c": -5}, "cannot supply below 4 C"),
        (sizes(libr=100, boiler=200) | {"equipment.libr_hot_water_c": 60}, "too cool"),
    ],
)
def test_a_study_that_cannot_be_made_says_why(keys, hint):
    with pytest.raises(InputError, match=hint):
        assess_site(None, OWN | keys)


@pytest.mark.parametrize("keys", [{}, {"load.kind": "power", "load.mean_kw": 200}])
def test_the_baseline_is_the_cheapest_of_its_sizings(keys):
    keys = keys | {"site.lat": 12.0, "site.lon": 8.5, "site.whole_units": False} | only(CHILLERS)
    premises = survey(load_study(None, UNIFORM_SITE | keys, SiteStudy))
    options = {option.approach.name: option.plant for option in compare_options(premises, silent)}

    def usd_per_kwh(plant):
        accounts = plant.accounts
        return (
            accounts.present_values().costs_usd[0]
            / accounts.plants.present(accounts.plants.output_kwh)[0]
        )

    drafts, _ = baseline_drafts(premises.case, premises.basis)
    others = [usd_per_kwh(verified(premises, draft, 1, Catalogue())) for draft in drafts]
    assert max(others) > 1.002 * min(others)
    assert usd_per_kwh(options.get("power_only") or options["compression"]) <= 1.0005 * min(others)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "has_engine"), [({}, False), ({"grid.outage_hours_tolerated": 0}, True)]
)
def test_no_engine_is_bought_for_an_hour_of_outage_a_year(own_cache, keys, has_engine):
    options = assess_site(None, {"site.lat": 13.75, "site.lon": 100.5} | keys).options
    assert (options.set_index("option").diesel_kw["compression"] > 0) == has_engine
