"""The tables of a site study that its page and its Word report share."""

import calendar

import pandas as pd

from ...planning.result import SiteResult
from ...planning.result_words import kind_of
from .site_answer import baseline_of, side_by_side, units_of, valued_against
from .tables import CO2E, Shown
from .wording import percent, rounded

_UPKEEP = ["upkeep_usd", "staff_usd", "land_usd"]


def labels_of(result: SiteResult) -> dict[str, str]:
    return {option["option"]: option["label"] for option in result.summary["options"]}


def options_table(result: SiteResult) -> Shown:
    cooling, labels, rows = units_of(result), labels_of(result), []
    for plant in side_by_side(result).itertuples():
        returns = [
            rounded(plant.npv_usd / 1000),
            {"none": "none", "several": "not unique"}.get(plant.irr_count) or percent(plant.irr),
            "never" if pd.isna(plant.payback_years) else rounded(plant.payback_years, 2),
        ]
        if plant.option == baseline_of(result) and not valued_against(result):
            returns = ["baseline", "", ""]
        rows.append(
            [
                labels[plant.option],
                kind_of(plant.chiller, plant.energy_source, result.summary["labels"]),
                rounded(plant.size_kw * cooling.per_kw),
                percent(plant.share_of_load * (1 - plant.unmet_share), 0),
                rounded(plant.capex_usd / 1000),
                f"{plant.cost_usd_per_kwh / cooling.per_kw:.3f}",
                *returns,
                rounded(plant.co2_avoided_t_per_year),
            ]
        )
    heads = [("Option", ""), ("Plant", ""), ("Size", cooling.unit), ("Load served", "")]
    heads += [("Capex", "thousand USD"), ("Levelised cost", f"USD/{cooling.unit}h")]
    heads += [("NPV", f"thousand USD, in {result.summary['base_year']}"), ("IRR", "")]
    heads += [("Payback", "years"), (f"{CO2E} avoided", "t a year")]
    return Shown("Side by side", heads, rows, words=2, main=(0, 4, 6, 8))


def monthly_bills(result: SiteResult, option: str) -> pd.DataFrame:
    """By month, the `energy` and water and the `upkeep` in USD, at the use that is counted on."""
    plant = side_by_side(result).set_index("option").loc[option]
    monthly = result.monthly[result.monthly.option == option].set_index("month")
    cash = result.cashflows[result.cashflows.option == option].filter(_UPKEEP).sum(axis=1)
    use = plant.output_mwh / monthly.served_mwh.sum()
    energy = use * monthly.filter(regex="_usd$").sum(axis=1)
    bills = pd.DataFrame({"energy": energy, "upkeep": -cash.iloc[1:].median() / 12})
    if plant.share_of_load < 1:
        bills += (1 - plant.share_of_load) * monthly_bills(result, baseline_of(result))
    return bills


def bills_table(result: SiteResult, option: str) -> Shown:
    own, usual = (monthly_bills(result, name) for name in (option, baseline_of(result)))
    table = own.assign(total=own.sum(axis=1))
    heads = [
        ("Month", ""),
        ("Energy and water", "USD"),
        ("O&M and staff", "USD"),
        ("In all", "USD"),
    ]
    if option != baseline_of(result):
        table = table.assign(usual=usual.sum(axis=1), saved=usual.sum(axis=1) - table.total)
        heads += [("The baseline's, with its O&M", "USD"), ("Saved", "USD")]
    rows = [
        *((calendar.month_abbr[month], row) for month, row in table.iterrows()),
        ("Year", table.sum()),
    ]
    return Shown(
        f"Monthly bills at prices of {result.summary['base_year']}: {labels_of(result)[option]}",
        heads,
        [
            [name, *(f"{usd:,.0f}".replace("-", "\N{MINUS SIGN}") for usd in row)]
            for name, row in rows
        ],
        main=(0, 3, 4, 5),
        has_total=True,
    )
