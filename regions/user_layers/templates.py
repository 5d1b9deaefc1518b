"""The usual headings of the tables that users fill in."""

from ...datasets.reading.roles import Role
from .roles import DEMAND, HEAT_SOURCES, POSITION


def _of_places(roles: tuple[Role, ...]) -> tuple[Role, ...]:
    """Those up to the id. The rest are only found in other people's lists."""
    names = [role.name for role in roles]
    return roles[names.index("name")], *POSITION[:2], *roles[: names.index("id") + 1]


_STATE = Role("state", "State")
TEMPLATES = {
    "layers.demand": _of_places(DEMAND),
    "layers.heat_sources": _of_places(HEAT_SOURCES),
    "layers.state_population": (_STATE, Role("population", "People", unit="")),
    "layers.crops": (
        _STATE,
        Role("crop", "Crop, such as maize"),
        Role("production_t", "Harvest, t a year", unit="t"),
    ),
    "load.file": (
        Role("month", "Month, such as January"),
        Role("cooling_kwh", "Cooling, kWh", unit="kWh"),
    ),
}
