"""A plan and a site study take one path from a plant to its money."""

import pandas as pd
import pytest
from worlds import UNIFORM

from coolsite.planning import assess_site, plan
from coolsite.plants.costs import CHILLERS
from coolsite.regions.single_site.place import find_place
from coolsite.regions.single_site.settings import SiteSettings
from coolsite.regions.user_layers.settings import ColumnSettings, LayerSettings, TableSettings
from coolsite.reports import write_result

NO_OPTIONS = {f"technologies.{name}": False for name in CHILLERS if name != "compression"}


@pytest.fixture(scope="module")
def weather_file(tmp_path_factory):
    year = find_place(
        SiteSettings(lat=12, lon=8.5), LayerSettings(), TableSettings(), ColumnSettings()
    ).weather
    hours = pd.date_range("2021-01-01", periods=8760, freq="h")
    table = pd.DataFrame({"ghi": year.ghi_w_m2, "temp_air": year.air_c}, hours)
    path = tmp_path_factory.mktemp("weather") / "kano.csv"
    table.assign(relative_humidity=45).to_csv(path, index_label="time")
    return path


@pytest.mark.parametrize(
    "keys",
    [
        {"prices.diesel_usd_per_litre": 1.25, "trends.diesel_per_year": 0.01},
        {"prices.grid_usd_per_kwh": 0.45, "grid.outage_hours_per_year": 2000}
        | {"policy.grant_share": 0.2, "policy.carbon_price_usd_per_t": 40},
    ],
)
@pytest.mark.slow
def test_a_plans_plant_has_the_plans_npv_as_a_site_in_the_same_weather(
    keys, weather_file, tmp_path
):
    result = plan(
        "Nigeria/Kano",
        keys
        | {
            **UNIFORM,
            "siting.all_technologies": False,
            "layers.weather": weather_file,
            "risk.draws": 0,
        },
    )
    folder = write_result(result, tmp_path / "plan").parent
    plants = result.plants.assign(late=result.plants.build_year > 2025)
    plants = plants.drop_duplicates(["service", "late"])
    assert len(plants) == 4
    for plant in plants.itertuples():
        site = assess_site(folder, NO_OPTIONS, plant=plant.plant_id)
        # A site keeps one price and haul, where a plan's plant goes farther as others come.
        expected = pytest.approx(plant.npv_usd, rel=0.01, abs=0.01 * plant.capex_usd)
        assert site.options.npv_usd.iloc[0] == expected, plant.plant_id
