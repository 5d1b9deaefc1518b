"""What a cold store sells, what its customers can pay for that, and the food that it saves."""

from collections.abc import Callable

import numpy as np

from ...plants.arrays import Array, share
from ...regions.cold_chain.stores import Goods
from ...regions.services import Service
from ..result.vocabulary import CRATE_KG
from .costing import CARRIAGE
from .outlook import Outlook
from .placement import NO_FEE, Plants

CRATE_T = CRATE_KG / 1000


def goods_by_year(plants: Plants, part: str) -> Array:
    """One of the yearly parts of `Goods`, at the use that each plant has."""
    return plants.met_kw * getattr(plants.at.per_kw, part)[:, None]


def gain_usd_per_kw(plants: Plants, outlook: Outlook) -> Array:
    """By year, at full use: the goods that do not spoil, and a stored crop's better price."""
    goods, impacts = plants.at.per_kw, outlook.emissions.impacts
    usd = impacts.food_saved_share * goods.at_risk_usd + impacts.seasonal_gain * goods.seasonal_usd
    return usd[:, None] * outlook.local_level


def _carriage_usd_per_t_day(plants: Plants, outlook: Outlook) -> Array:
    goods = plants.at.per_kw
    carried_t_km = plants.at.carry_km * share(goods.intake_t, of=goods.tonne_days)
    return carried_t_km[:, None] * outlook.price(CARRIAGE)


def customers_save_usd(plants: Plants, outlook: Outlook) -> Array:
    """By year, once they have paid to bring their goods, and before any fee."""
    carriage_usd = _carriage_usd_per_t_day(plants, outlook) * goods_by_year(plants, "tonne_days")
    return gain_usd_per_kw(plants, outlook) * plants.met_kw - carriage_usd


def _own_or(own_usd: Array, amount: Array, usual_usd: Array, outlook: Outlook) -> Array:
    """What this amount sells for at a place's own price, if it has one."""
    if not (has_own := own_usd != NO_FEE).any():
        return usual_usd
    return np.where(has_own[:, None], own_usd[:, None] * outlook.local_level * amount, usual_usd)


def can_pay_usd(plants: Plants, outlook: Outlook) -> Array | float:
    """By year; infinite where nothing limits it. Nobody pays more for storage than it saves."""
    prices, goods = outlook.costing.prices, plants.at.per_kw
    if plants.design.service is Service.SPACE_COOLING:
        if prices.most_space_cooling_usd_per_kwh is None:
            return np.inf
        return outlook.price("prices.most_space_cooling_usd_per_kwh") * plants.output_kwh
    if not plants.at.has_goods:
        return np.inf
    fees_usd = outlook.price("prices.most_storage_usd_per_t_day") * goods.tonne_days[:, None]
    per_kw = np.minimum(fees_usd, gain_usd_per_kw(plants, outlook))
    per_kw += 1000 * outlook.price("prices.most_ice_usd_per_kg") * goods.ice_t[:, None]
    # The state pays what vaccines cost to keep.
    unlimited = goods.public_kw > 0
    unlimited |= (prices.most_storage_usd_per_t_day is None) & (goods.tonne_days > 0)
    unlimited |= (prices.most_ice_usd_per_kg is None) & (goods.ice_t > 0)
    return np.where(unlimited[:, None], np.inf, plants.met_kw * per_kw)


def earns_fees(plants: Plants, outlook: Outlook) -> bool:
    """New cold stores do. One that replaces another earns the bill that it avoids."""
    is_new = not outlook.emissions.impacts.is_replacement
    return outlook.costing.prices.income == "fee" and plants.at.has_goods and is_new


def tonne_days_by_class(goods: Goods) -> dict[str, Array]:
    """Nobody is charged for vaccines."""
    rest = (goods.tonne_days - goods.crate_t_days - goods.seasonal_t_days) * (goods.public_kw == 0)
    rest = rest * (rest > 1e-9 * goods.tonne_days)
    return {"crate": goods.crate_t_days, "commercial": rest, "seasonal": goods.seasonal_t_days}


def class_fees_usd(plants: Plants, outlook: Outlook) -> dict[str, Array]:
    """By year, for each class of storage. None is above what storage saves its customers,
    once they have paid to bring their goods.
    """
    goods, stated = plants.at.per_kw, outlook.costing.prices.storage_usd_per_t_day
    meat_usd = outlook.emissions.impacts.food_saved_share * goods.meat_at_risk_usd
    meat_usd, meat_t_days = meat_usd[:, None] * outlook.local_level, goods.meat_t_days[:, None]
    of_meat = share(goods.meat_t_days, of=goods.tonne_days)[:, None]
    meat_saves_usd = meat_usd * share(1.0, of=meat_t_days)
    rest_saves_usd = (gain_usd_per_kw(plants, outlook) - meat_usd) * share(
        1.0, of=goods.tonne_days[:, None] - meat_t_days
    )
    carriage_usd = _carriage_usd_per_t_day(plants, outlook)
    meat_saves_usd, rest_saves_usd = (
        np.maximum(usd - carriage_usd, 0) for usd in (meat_saves_usd, rest_saves_usd)
    )

    def fee_usd(name: str) -> Array:
        if stated is not None:
            return outlook.price("prices.storage_usd_per_t_day")
        usd = outlook.price(f"prices.{name}_usd_per_t_day")
        return of_meat * np.minimum(usd, meat_saves_usd) + (1 - of_meat) * np.minimum(
            usd, rest_saves_usd
        )

    def sold_usd(name: str, t_days: Array) -> Array:
        return _own_or(plants.at.storage_usd, t_days, fee_usd(name) * t_days, outlook)

    return {
        name: sold_usd(name, t_days[:, None] * plants.met_kw) if t_days.any() else 0 * plants.met_kw
        for name, t_days in tonne_days_by_class(goods).items()
    }


def ice_sales_usd(plants: Plants, outlook: Outlook) -> Array:
    """At the place's or the study's price, or else at the usual one."""
    is_stated = outlook.costing.prices.ice_usd_per_kg is not None
    key = "prices.ice_usd_per_kg" if is_stated else "prices.usual_ice_usd_per_kg"
    ice_kg = 1000 * goods_by_year(plants, "ice_t")
    return _own_or(plants.at.ice_usd, ice_kg, outlook.price(key) * ice_kg, outlook)


def sales_usd(
    plants: Plants, outlook: Outlook, of_baseline: Callable[[], Array]
) -> tuple[Array, Array]:
    """Of storage and of ice, by year. Where income is the baseline's, a product with no price of
    its own has its share of that.
    """
    prices, at = outlook.costing.prices, plants.at
    factor = prices.fee_factor * outlook.fee_level
    if earns_fees(plants, outlook):
        storage_usd = factor * np.sum(list(class_fees_usd(plants, outlook).values()), axis=0)
        ice_usd = factor * ice_sales_usd(plants, outlook)
    else:
        usual_usd = of_baseline()
        ice_usd = usual_usd * at.per_kw.ice_kw[:, None]
        storage_usd = usual_usd - ice_usd
    t_days = factor * goods_by_year(plants, "tonne_days")
    if prices.storage_usd_per_t_day is not None:
        storage_usd = outlook.price("prices.storage_usd_per_t_day") * t_days
    if prices.ice_usd_per_kg is not None:
        ice_usd = factor * ice_sales_usd(plants, outlook)
    ice_kg = 1000 * factor * goods_by_year(plants, "ice_t")
    return (
        _own_or(at.storage_usd, t_days, storage_usd, outlook),
        _own_or(at.ice_usd, ice_kg, ice_usd, outlook),
    )


def ice_share_of_costs(plants: Plants, costs_usd: Array, own_usd: dict[str, Array]) -> Array:
    """Rooms and ice makers bear their `own_usd`, and share all other costs by their load."""
    room_usd, maker_usd = (own_usd.get(item, 0.0) for item in ("cold_room", "ice_maker"))
    shared_usd = costs_usd - room_usd - maker_usd
    return share(maker_usd + shared_usd * plants.at.per_kw.ice_kw, of=costs_usd)
