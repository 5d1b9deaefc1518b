"""Netphasom 2021: the LiBr chiller, loads, pumps, solar fields and bills."""

import itertools
import math
from dataclasses import replace

import numpy as np

from ...plants.arrays import HOURS_PER_YEAR, KW_PER_RT
from ...plants.cycles import libr
from ...plants.cycles.machine import Waters
from ...plants.cycles.states import OutsideEnvelope, Temperatures
from ...plants.hours import IS_DAY_OFF, MONTH_OF_HOUR, monthly_sum
from ...plants.hydraulics import flow_kg_s, pump_kw
from ...plants.tariff import Tariff
from ...plants.technologies.flat_plate import FlatPlate
from ...plants.technologies.libr import LiBrChiller
from ...regions.single_site.buildings import USES
from .checks import MEASURED, MISPRINT, SIMULATED, Check, Topic

# Rated cooling, and the slope and offset of cooling and of heat in each characteristic equation.
SMALL_CHILLERS = {
    "Rotartica": (4.5, 0.196, 2.476, 0.232, 4.271),
    "Safarik": (15.0, 0.452, -8.037, 0.489, -4.913),
    "Kuehn": (10.0, 0.42, 0.9, 0.51, 2.0),
}
_FIT_POINTS = list(itertools.product((27.0, 30.0, 33.0), (7.0, 10.0, 13.0), (0.4, 0.6, 0.8, 1.0)))
# The thesis's share of the mean sunlight in each hour from 7:00.
_SUN = np.array([0.2, 0.4, 0.8, 0.85, 0.9, 0.96, 0.98, 0.95, 0.93, 0.8, 0.4])
_JANUARY_W_M2, _MEAN_W_M2, _PANEL_M2, _MODULE_KW = 203.05, 208.73, 2.36, 2.556 * 0.215
_KWH_PER_MMBTU = 293.07
EXACT = 0.002


def topics() -> list[Topic]:
    return [_chiller(), _loads_and_pumps(), _solar_and_bills()]


def _chiller() -> Topic:
    def reunion_kw(chiller: LiBrChiller) -> float:
        return 30 * chiller.duty(Waters(12.54, 27.6, 72.75), 20.29 / 30).heat

    def cop(evaporator_c: float, warm_c: float, generator_c: float) -> float | None:
        try:
            return libr.single_effect(
                Temperatures(evaporator_c, warm_c, warm_c, generator_c), 1
            ).cop
        except OutsideEnvelope:
            return None

    chiller = LiBrChiller()
    ours = np.mean([chiller.duty(Waters(c, w, 100.0), load).heat for w, c, load in _FIT_POINTS])
    mean_load = np.mean([load for *_, load in _FIT_POINTS])
    heats = {
        name: float((heat * (mean_load * kw - offset) / slope + heat_offset) / kw)
        for name, (kw, slope, offset, heat, heat_offset) in SMALL_CHILLERS.items()
    }
    reunion = reunion_kw(chiller)
    plain = reunion_kw(replace(chiller, hx_effectiveness=0.7, standing_loss=0.083))
    ideal = reunion_kw(replace(chiller, hx_effectiveness=0.7, standing_loss=0.0))
    return Topic(
        "LiBr chiller (Netphasom 2021)",
        f"""Two parameters, the heat exchanger's effectiveness and a standing loss, are fitted by
        least squares to the characteristic equations of three measured small chillers (as
        oemof.thermal lists them). The effectiveness ends on its bound of 0.9. The Reunion point,
        which Marc et al. measured on a 30 kW machine, is left out of the fit. **Our heat input
        there is a tenth too low, at the very edge of what is allowed.**
        With the effectiveness held at 0.7 and the loss
        alone fitted it is out by {100 * (plain / 32.2 - 1):.0f} %, and with no loss by
        {100 * (ideal / 32.2 - 1):.0f} %. It is left so, because only a fit to that one point would
        close the gap, and the point is itself uncertain: its heat in exceeds its heat out by 1.8
        kW, and sound machines differ from one another by as much as we differ from it. A small
        chiller in the field may take a tenth more heat than the planner gives it.

        The thesis's cycle takes strengths that are not in equilibrium with its temperatures. At
        those temperatures the generator boils nothing off, or next to nothing, and its last case is
        above the Carnot limit of 0.615.""",
        [
            Check("Heat input at Reunion, kW", 32.2, reunion, MEASURED, 0.10),
            Check("The same, as heat rejected less cooling, kW", 50.7 - 20.29, reunion, MEASURED),
            Check(
                "Heat over the rating, mean of the three (fitted)",
                float(np.mean(list(heats.values()))), float(ours), MEASURED, 0.02, is_fitted=True,
            ),
            *(Check(f"The same for {n}", heat, float(ours), MEASURED) for n, heat in heats.items()),
            Check("COP of example 1", 0.8801, cop(5, 39, 77), MISPRINT),
            Check("COP of the user guide", 0.8876, cop(5, 43, 72), MISPRINT),
        ],
    )  # fmt: skip


def _loads_and_pumps() -> Topic:
    def load_rt(use: str, floor_m2: float) -> np.ndarray:
        return USES[use].profile * USES[use].peak_kw(floor_m2) / KW_PER_RT

    shop, hotel, guide = load_rt("retail", 3600), load_rt("hotel", 37_600), load_rt("retail", 2304)
    loads = {
        "Example 1: day-off peak, RT": (103, shop.max()),
        "Example 1: weekday peak, RT": (91, shop[~IS_DAY_OFF].max()),
        "Example 1: January, RTh": (28540.8, monthly_sum(shop)[0]),
        "Hotel: peak, RT": (1175, hotel.max()),
        "Hotel: a day, RTh": (22713, hotel[:24].sum()),
        "User guide: a weekday, RTh": (571, guide[~IS_DAY_OFF][:24].sum()),
        "User guide: a day off, RTh": (627, guide[IS_DAY_OFF][:24].sum()),
    }
    pumps = {
        "Example 1: chilled": (414.99, 5, 29, 6.62, SIMULATED),
        "Example 1: hot": (471.54, 10, 35, 4.54, SIMULATED),
        "Hotel: chilled": (3619, 8, 31, 38.57, SIMULATED),
        "Hotel: hot": (4109, 10, 10, 11.29, SIMULATED),
        "User guide: chilled": (344.65, 5, 29, 5.5, SIMULATED),
        "User guide: hot": (388.28, 15, 35, 2.49, SIMULATED),
        "Example 1: cooling": (886.53, 6, 35, 17.05, MISPRINT),
        "Hotel: cooling": (7728, 5, 34, 173.28, MISPRINT),
    }
    february = 1.06 * shop[8]
    return Topic(
        "Loads and pumps (Netphasom 2021)",
        """The thesis rounds its peaks to whole tons. Its February load adds the hour's share to
        one, where it should multiply by it, and its cooling-water flows hold an unstated factor of
        1.2.""",
        [
            *(Check(case, rt, float(ours), SIMULATED, 0.006) for case, (rt, ours) in loads.items()),
            Check("Example 1: a February weekday at 8:00, RT", 122.5, float(february), MISPRINT),
            Check("Example 1: a February day off at 8:00, RT", 141.93, 1.06 * shop[32], MISPRINT),
            *(
                Check(
                    f"{case} pump, kW", kw, pump_kw(flow_kg_s(heat_kw, spread_k), head_m, 0.85),
                    basis, 0.005 if basis == SIMULATED else None,
                )
                for case, (heat_kw, spread_k, head_m, kw, basis) in pumps.items()
            ),
        ],
    )  # fmt: skip


def _solar_and_bills() -> Topic:
    optical, plate = FlatPlate().optical_efficiency, FlatPlate()

    def area_m2(heat_kw: float) -> float:
        return 1000 * heat_kw / optical / _MEAN_W_M2

    def day_kwh(peak_kw: float, sun_w_m2: float) -> np.ndarray:
        return peak_kw * sun_w_m2 / 1000 * _SUN

    def flat_bill(kwh: float, price: float) -> float:
        hourly_kw = np.full(HOURS_PER_YEAR, kwh / HOURS_PER_YEAR)
        return float(Tariff(price, price).energy_usd(hourly_kw).sum())

    january_rth = monthly_sum(USES["retail"].profile)[0] * 3600 / 35
    heat_kwh, power_kwh = 471.54 * 16 * 31, 18157.33
    pv_kwh = 31 * day_kwh(91 * _MODULE_KW, _JANUARY_W_M2).sum()
    # The chiller runs from 8:00 to midnight, on 450 kW of waste heat, the sun and gas.
    sun_kw = np.pad(day_kwh(62 * _PANEL_M2 * optical, _JANUARY_W_M2)[1:], (0, 6))
    gas_kwh = 31 * np.maximum(471.54 - 450 - sun_kw, 0).sum()
    rows = {
        "Example 1: January heat, kWh *": (233885.3, heat_kwh),
        "Example 1: January COP *": (0.429, january_rth * KW_PER_RT / heat_kwh),
        "Example 1: January power, kWh/RTh": (0.636, power_kwh / january_rth),
        "Example 1: absorber, m2 *": (144.3, area_m2(25)),
        "Example 1: collectors *": (62, math.ceil(area_m2(25) / _PANEL_M2)),
        "Example 1: PV modules": (91, math.ceil(50 / 0.55)),
        "Example 1: January PV, kWh *": (2571.84, pv_kwh),
        "Example 1: January gas, kWh *": (4861.669, gas_kwh),
        "Example 1: January power bill, THB": (55640.2, flat_bill(power_kwh - pv_kwh, 3.57)),
        "Example 1: January PV saving, THB *": (9181.47, flat_bill(pv_kwh, 3.57)),
        "Hotel: absorber, m2 *": (692.65, area_m2(120)),
        "Hotel: collectors *": (294, math.ceil(area_m2(120) / _PANEL_M2)),
        "Hotel: ground, m2": (980, 294 * _PANEL_M2 * plate.land_m2_per_unit),
        "Hotel: solar heat a day, kWh *": (
            982.09,
            day_kwh(294 * _PANEL_M2 * optical, _MEAN_W_M2).sum(),
        ),
        "User guide: solar heat a day, kWh *": (
            410.87,
            day_kwh(123 * _PANEL_M2 * optical, _MEAN_W_M2).sum(),
        ),
        "User guide: PV a day, kWh *": (68.41, day_kwh(73 * _MODULE_KW, _MEAN_W_M2).sum()),
        "User guide: heat a year, MWh *": (2267.58, 388.28 * 16 * 365 / 1000),
        "User guide: flat bill, thousand THB": (776.18, flat_bill(172_490, 4.5) / 1000),
    }
    return Topic(
        "Solar fields and bills (Netphasom 2021)",
        """Rows marked * are reproduced by the thesis's own method, which the planner does not use.
        That method runs the chiller at full input for 16 hours a day, takes no heat loss from a
        collector, and multiplies the mean sunlight of 24 hours by a curve that adds up to 8.2,
        which drops two thirds of the sun. The thesis's gas costs and CO2 savings are 1,000 times
        too large. It prints no time-of-use bill: that one is its tariff times its totals.""",
        [
            *(
                Check(case, value, float(ours), SIMULATED, EXACT)
                for case, (value, ours) in rows.items()
            ),
            Check(
                "User guide: time-of-use bill, thousand THB",
                574.46,
                _time_of_use(),
                "derived",
                EXACT,
            ),
            Check("Example 1: January heat, kWh/RTh", 8.185, heat_kwh / january_rth, MISPRINT),
            Check(
                "Example 1: January gas bill, THB",
                4014417.2,
                gas_kwh / _KWH_PER_MMBTU * 242,
                MISPRINT,
            ),
        ],
    )


def _time_of_use() -> float:
    """A year with the thesis's peak and off-peak energy, and its demand in each month."""
    tariff = Tariff(2.18, 3.68, 132.93)
    peak = tariff.is_peak
    highest = [np.flatnonzero(peak & (month == MONTH_OF_HOUR))[0] for month in range(12)]
    hourly_kw = np.where(peak, (96_610 - 12 * 33.55) / (peak.sum() - 12), 75_880 / (~peak).sum())
    hourly_kw[highest] = 33.55
    return float((tariff.energy_usd(hourly_kw) + tariff.demand_usd(hourly_kw)).sum() / 1000)
