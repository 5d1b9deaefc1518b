"""Power from heat, passive sinks and cooled soil: each wins in one study and loses in another."""

import subprocess
import sys

import pytest
from worlds import UNIFORM, UNIFORM_SITE

from coolsite.planning import InputError, assess_site, plan
from coolsite.planning.feasibility.options import compare_options
from coolsite.planning.feasibility.premises import survey
from coolsite.planning.runtime.progress import silent
from coolsite.planning.sizing.verification import plant_of
from coolsite.planning.study.io import load_study
from coolsite.planning.study.site import SiteStudy
from coolsite.reports import write_result

DRY, HUMID = "Egypt/Qena", "Nigeria/Lagos"
SMALL = {
    **UNIFORM,
    "siting.all_technologies": False,
    "region.most_climates": 1,
    "region.cell_km": 25,
}
SMALL |= {"prices.land_usd_per_m2_year": 0.0, "project.built_from_ratio": 1.0}
SMALL |= {f"technologies.{name}": False for name in ("libr", "libr_two_stage", "waste_heat")}
NO_COLD = {f"demand.{key}": 0 for key in ("chilled_food_share", "ice_kg_per_person")}
NO_COLD |= {"demand.ice_kg_per_kg_fish": 0, "demand.farm_chilled_share": 0}
NO_SPACE = {"demand.town_floor_m2_per_person": 0, "demand.rural_floor_m2_per_person": 0}
PASSIVE = ("earth_air", "ground_loop", "pond", "pond_and_ground")
SINKS = SMALL | NO_COLD | {"prices.space_cooling_usd_per_kwh": 0.6, "technologies.ammonia": False}
SINKS |= {f"technologies.{name}": True for name in PASSIVE}
EXPENSIVE_WATER = {"prices.water_usd_per_m3": 20, "costs.earth_air.usd_per_unit": 3}
CHEAP_BOREHOLES = {"costs.ground_loop.usd_per_unit": 1}


@pytest.mark.parametrize(
    ("region", "keys", "sink"),
    [
        (DRY, {}, "cooling_tower"),
        (DRY, EXPENSIVE_WATER, "cooling_tower"),
        (HUMID, EXPENSIVE_WATER, "earth_air"),
        (DRY, {"limits.water_litres_per_kwh": 0} | CHEAP_BOREHOLES, "ground_loop"),
        (HUMID, {"prices.water_usd_per_m3": 0, "costs.pond.usd_per_unit": 1}, "pond"),
        (
            HUMID,
            {"prices.water_usd_per_m3": 0, "costs.pond.usd_per_unit": 1}
            | {"prices.land_usd_per_m2_year": 5},
            "cooling_tower",
        ),
        (
            HUMID,
            {"prices.water_usd_per_m3": 0, "costs.pond.usd_per_unit": 1}
            | {"limits.sink_land_m2_per_kw": 1},
            "cooling_tower",
        ),
        (
            DRY,
            {"costs.cooling_tower.usd_per_unit": 900, "costs.ground_loop.usd_per_unit": 0}
            | {"costs.ground_loop.fixed_usd": 0, "technologies.ground_loop": False},
            "pond_and_ground",
        ),
    ],
)
@pytest.mark.slow
def test_the_sink_follows_the_climate_and_the_price_of_water_and_land(region, keys, sink):
    result = plan(region, SINKS | keys)
    plants, prices = result.plants, {"prices.land_usd_per_m2_year": 0} | keys
    assert set(plants.sink) == {sink}
    assert (plants.water_m3_per_year > 0).all() == (sink not in ("earth_air", "ground_loop"))
    assert (plants.pond_m2 > 0).all() == sink.startswith("pond")
    assert (plants.ground_loop_m > 0).all() == ("ground" in sink)
    rent_usd = -result.cashflows.groupby("plant_id").land_usd.min().to_numpy()
    assert rent_usd == pytest.approx(plants.land_m2 * prices["prices.land_usd_per_m2_year"], abs=3)


@pytest.mark.parametrize(("price", "chiller"), [(1260, "ammonia"), (500, "ammonia_power")])
@pytest.mark.slow
def test_a_turbine_is_fitted_if_it_is_cheap(price, chiller):
    keys = {"technologies.ammonia_power": True, "costs.ammonia_power.usd_per_unit": price}
    keys |= {"prices.cold_chain_usd_per_kwh": 0.6}
    plants = plan("Nigeria/Kano", SMALL | NO_SPACE | keys).plants
    assert plants.chiller[plants.cooling_kw.idxmax()] == chiller


EXTRAS = SMALL | NO_COLD | NO_SPACE | {"technologies.ammonia": False, "technologies.orc": True}
EXTRAS |= {"demand.soil_bed_m2_per_person": 0.002}
FAVOURED = {"prices.diesel_usd_per_litre": 2, "costs.boiler.usd_per_unit": 300}
FAVOURED |= {"prices.crop_usd_per_m2_year": 120}


def test_power_and_cooled_soil_do_not_pay_at_the_default_prices():
    summary = plan("Nigeria/Kano", EXTRAS).summary
    assert summary["plants"] == 0 and "No plant pays" in summary["why_empty"]


@pytest.mark.slow
def test_power_pays_on_dear_diesel_and_cooled_soil_on_a_dear_crop(tmp_path, open_page):
    result = plan("Nigeria/Kano", EXTRAS | FAVOURED)
    power, soil = (result.plants[result.plants.service == s] for s in ("power", "soil_cooling"))
    assert len(power) and (power.lcoe_usd_per_kwh < power.lcoe_incumbent_usd_per_kwh).all()
    assert (power.cooling_mwh_per_year == 0).all() and (power.biomass_t_per_year > 0).all()
    income = result.cashflows.groupby("plant_id").crop_income_usd.nth(4).to_numpy()[soil.index]
    assert len(soil) and (income / soil.soil_bed_m2 > 0.5 * 0.7 * 120).all()
    assert (income / soil.soil_bed_m2 < 1.02 * 120).all()
    assert result.summary["npv_usd"] == pytest.approx(result.summary["objective"], rel=0.05)
    text = open_page(write_result(result, tmp_path / "plan")).inner_text("body")
    assert (
        "Rankine unit on biomass boiler" in text
        and "Cooled soil" in text
        and "nan" not in text.split()
    )

    for plant in (power.iloc[0], soil.iloc[0]):
        site = assess_site(tmp_path / "plan", plant=plant.plant_id)
        given = site.options.set_index("option").loc["given"]
        assert given.capex_usd == pytest.approx(plant.capex_usd, rel=0.1)
        text = open_page(write_result(site, tmp_path / plant.plant_id)).inner_text("body")
        assert "Your plant pays" in text and "nan" not in text.split()


def test_a_rankine_unit_runs_on_exhaust_sun_or_residues_and_its_hours_balance():
    keys = {
        **UNIFORM_SITE,
        "site.lat": 26.0,
        "site.lon": 32.7,
        "site.power_kw": 2000,
    }
    premises = survey(
        load_study(None, keys | {"load.kind": "power", "load.mean_kw": 200}, SiteStudy)
    )
    plants = [option.plant for option in compare_options(premises, silent)]
    sources = [plant.design.energy_source for plant in plants[:3]]
    assert sources == ["waste_heat", "trough", "boiler"]
    for plant, source in zip(plants, sources, strict=False):
        year = premises.basis.run(plant_of(plant.draft, plant.draft.first))
        made = year.made["orc"] + year.made["pv"] + year.made["diesel"] + year.unmet
        assert made == pytest.approx(year.load + sum(year.power.values()) + year.dumped)
        assert 0.08 < year.made["orc"].sum() / year.made[source].sum() < 0.18


def test_a_climate_with_a_short_season_keeps_its_demand():
    assert len(plan("Jordan/Amman", SINKS).plants)


def test_a_fluid_that_does_not_exist_is_refused_at_once():
    with pytest.raises(InputError, match=r'orc_fluid.*"R245fa"'):
        plan("Nigeria", {"equipment.orc_fluid": "R254fa"})


@pytest.mark.slow
def test_a_plan_without_these_options_does_not_import_them():
    program = (
        "import sys; from coolsite.planning import plan; "
        f"plan('Nigeria/Lagos', {SMALL | NO_COLD}); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    unused = ("pygfunction", "plants.ground", "rankine", "organic", "turbine", ".orc", "pond")
    assert "coolsite.plants.technologies.libr_double" in loaded
    ours = [name for name in loaded if name.startswith(("coolsite", "pygfunction"))]
    assert [name for name in ours if any(part in name for part in unused)] == []
