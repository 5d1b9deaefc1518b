"""Olabomi 2017: the combined ammonia cycle, cooled soil, and their economics."""

import numpy as np
from CoolProp.CoolProp import PropsSI

from ...plants.arrays import ZERO_C_IN_K
from ...plants.cycles import ammonia_water
from ...plants.cycles.ammonia import RECTIFIED, single_effect
from ...plants.cycles.ammonia_turbine import Turbine
from ...plants.cycles.states import OutsideEnvelope, Temperatures
from ...plants.ground.bed_response import like_day
from ...plants.ground.soil_bed import SoilBed
from ..economics.discounting import internal_rate, present_value
from .checks import MEASURED, MISPRINT, SIMULATED, Check, Topic

_STRENGTH, _COOLING_W = 0.35, 50.0
# Table 4.5, for boilers at 82 to 90 C.
_COPS = np.array([0.528, 0.507, 0.500, 0.493, 0.489, 0.497, 0.506, 0.513, 0.520])
# Table 4.4, from 7:00 to 19:00.
_WATER_C = (4.74, 2.13, 2.28, 3.00, 4.29, 3.92, 5.27, 4.12, 3.74, 6.01, 6.06, 5.12, 5.28)
_SOIL_C = np.array(
    [17.31, 16.5, 17.05, 17.88, 18.65, 19.55, 19.98, 19.92, 19.28, 18.47, 17.72, 16.55, 16.26]
)
# Table 4.12: kW, price and first year's cash in RM, the rate of the printed NPV, that NPV and IRR.
_PLANTS = (
    (0.05, 35_700, 34.08, 0.10, -32_147.83, -22.7),
    (1.76, 49_350, 3_220.16, 0.05, -1_229.57, 5),
    (3.5, 63_525, 6_571.32, 0.05, 32_902.98, 10),
    (7, 97_650, 13_266.15, 0.10, 30_607.39, 14),
)


def topics() -> list[Topic]:
    return [_cycle(), _soil(), _economics()]


def _ammonia_kj(at_c: float, given: str, value: float) -> float:
    """From liquid at 0 C, as our solutions are."""
    return (
        PropsSI("H", "T", at_c + ZERO_C_IN_K, given, value, "Ammonia")
        - PropsSI("H", "T", 273.16, "Q", 0, "Ammonia")
    ) / 1000


def _ideal_w(boiler_c: float, bar: float, condenser_c: float, feed_c: float) -> dict[str, float]:
    """The thesis's balance, in which the boiler parts the solution into pure ammonia and water."""

    def vapour_kj(at_c: float, at_bar: float) -> float:
        return _ammonia_kj(at_c, "P", 1e5 * at_bar)

    liquid_kj = _ammonia_kj(condenser_c, "Q", 0)
    ammonia = _COOLING_W / (vapour_kj(5, 2) - liquid_kj)
    solution = ammonia / _STRENGTH
    hot_kj = vapour_kj(boiler_c, bar)
    solution_kj = ammonia_water.liquid_kj_per_kg
    water_w = (solution - ammonia) * solution_kj(boiler_c, 0)
    returned_w = ammonia * vapour_kj(5, 2) + (solution - ammonia) * solution_kj(35, 0)
    return {
        "boiler": ammonia * hot_kj + water_w - solution * solution_kj(feed_c, _STRENGTH),
        "turbine": ammonia * (hot_kj - vapour_kj(40, 10)),
        "condenser": ammonia * (vapour_kj(40, 10) - liquid_kj),
        "absorber": returned_w - solution * solution_kj(25, _STRENGTH),
        "ideal turbine": ammonia * Turbine(100 * bar, 1).work_kj_per_kg(boiler_c, 100 * bar, 1000),
    }


def _sound_cop(boiler_c: float) -> float | None:
    try:
        temperatures, turbine = Temperatures(-19, 25, 25, boiler_c), Turbine(1200, 0.85)
        return single_effect(temperatures, 0.85, 0.7, RECTIFIED, turbine, _STRENGTH).cop
    except OutsideEnvelope:
        return None


def _cycle() -> Topic:
    design = _ideal_w(80, 12, 25, 38)
    plain = np.array([_COOLING_W / _ideal_w(c, 16, 33, 54)["boiler"] for c in range(82, 91)])
    kept = (np.sum(_COPS / plain) - _COPS / plain) / (len(_COPS) - 1)
    printed = {"boiler": 94.6, "turbine": 4.16, "condenser": 51.6, "absorber": 80.8}
    return Topic(
        "The combined ammonia cycle (Olabomi 2017)",
        f"""The thesis takes its boiler to give pure ammonia and leave pure water. With that rule
        and our properties its design point closes at 12 bar, and not at the printed 16. The COPs of
        Table 4.5 are inferred from measured temperatures. The same rule meets them with one fitted
        loss, of {1 - kept.mean():.0%}, judged on each point while that point is left out. They span
        so little that this is a weak test.

        No real cycle runs there, so plans do not use that rule. A solution of 35 % starts to boil
        at {ammonia_water.bubble_c(1200, _STRENGTH):.0f} C under 12 bar, and the thesis's boiler is
        at 80 C. Its turbine gives {design["turbine"] / design["ideal turbine"]:.1f} times what a
        perfect one could. Our cycle refuses the point, and gives a lower COP at 120 C.""",
        [
            *(
                Check(f"{n.capitalize()} at 12 bar, W", w, design[n], SIMULATED, 0.03)
                for n, w in printed.items()
            ),
            Check(
                "Turbine at the printed 16 bar, W",
                4.16,
                _ideal_w(80, 16, 25, 38)["turbine"],
                MISPRINT,
            ),
            Check(
                "Mean error of COP, left out of the fit, %",
                0,
                100 * np.abs(plain * kept / _COPS - 1).mean(),
                MEASURED,
                8,
                True,
            ),
            Check(
                "The same with nothing fitted, %",
                8.3,
                100 * np.abs(plain / _COPS - 1).mean(),
                MEASURED,
                absolute=True,
            ),
            Check("COP of our cycle at 80 C", 0.549, _sound_cop(80), SIMULATED),
            Check("The same at 120 C", 0.549, _sound_cop(120), SIMULATED),
        ],
    )


def _soil() -> Topic:
    bed = SoilBed()
    # The means of appendix A. The flow is the middle of the rig's four.
    surface = bed.surface(like_day(25.6, 4.95, 0.8))
    roots_c = bed.repeating_c(surface, float(np.mean(_WATER_C)), 0.42 / 0.25)
    ours_c = roots_c[6:19]
    top_c = bed.repeating_c(surface, 5.0, bed.most_flow_kg_per_min).max()
    return Topic(
        "Cooled soil (Olabomi 2017)",
        f"""Nothing is fitted. The thesis gives neither the weather nor the flow behind Table 4.4,
        so this is Kuala Lumpur's mean day at the middle flow. The thesis's own model errs by 14 %.
        Ours swings more than the rig did: on water at 5 C and the highest flow, its roots reach
        {top_c:.1f} C in the afternoon. So a plan counts a crop for the days whose mean is within
        2 K of 18 C.""",
        [
            Check(
                "Mean error of 13 hours, %",
                0,
                100 * np.abs(ours_c / _SOIL_C - 1).mean(),
                MEASURED,
                14,
                True,
            ),
            Check("Mean of the day, C", 18.09, ours_c.mean(), MEASURED),
            Check("Warmest hour, C", 19.98, ours_c.max(), MEASURED),
        ],
    )


def _economics() -> Topic:
    checks = []
    for kw, price, cash, rate, printed_npv, printed_irr in _PLANTS:
        plain = np.append(-price, cash * 1.025 ** np.arange(20))
        as_printed = np.concatenate([[0, -price], cash * (1 + 0.025 * np.arange(20))])
        checks += [
            Check(
                f"{kw:g} kW: NPV by the thesis's timing, RM",
                printed_npv,
                float(present_value(rate, as_printed)),
                SIMULATED,
                0.001,
            ),
            Check(
                f"{kw:g} kW: plain NPV, RM",
                printed_npv,
                float(present_value(rate, plain)),
                MISPRINT,
            ),
            Check(
                f"{kw:g} kW: IRR, %", printed_irr, 100 * internal_rate(plain), SIMULATED, 1, True
            ),
        ]
    return Topic(
        "The economics of cooled soil (Olabomi 2017)",
        """The printed NPVs follow if the investment is discounted by a year and the cash grows
        without compounding; that of the smallest plant, if its rate is 10 % and not the stated
        5 %. Of the
        7 kW plant's income, 13,897 RM is electricity that a compression chiller would have used,
        and 243 RM is vegetables. On the crop alone no size covers its O&M, and neither does a
        plan on the default crop.""",
        checks,
    )
