"""What the output of plants is worth, to their owners and to their customers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...plants.arrays import Array
from ...regions.services import OF_STORES, Service
from .baseline import Baseline
from .outlook import Outlook
from .placement import Plants
from .products import (
    can_pay_usd,
    earns_fees,
    gain_usd_per_kw,
    goods_by_year,
    ice_sales_usd,
    sales_usd,
)


@dataclass(frozen=True, eq=False)
class Income:
    """Arrays have a row for each plant, and a column for each year."""

    plants: Plants
    baseline: Baseline
    outlook: Outlook

    @cached_property
    def baseline_usd(self) -> Array:
        """What the same output would cost from the baseline."""
        return self.plants.output_kwh * self.baseline.usd_per_kwh(self.outlook)

    @property
    def worth_usd(self) -> Array:
        """The crop, the study's tariff, a cold store's fees, or else the baseline's charge."""
        outlook, design = self.outlook, self.plants.design
        if design.service is Service.SOIL_COOLING:
            return (
                outlook.price("prices.crop_usd_per_m2_year") * design.crop_m2 * self.plants.met_kw
            )
        if outlook.costing.prices.tariff_for(design.service) is not None:
            tariff_usd = outlook.price(f"prices.{design.service}_usd_per_kwh") * outlook.fee_level
            return tariff_usd * self.plants.output_kwh
        return np.add(*self.sales_usd) if self.plants.at.has_goods else self._charge_usd()

    @cached_property
    def sales_usd(self) -> tuple[Array, Array]:
        """Of a cold store's storage and of its ice."""
        return sales_usd(self.plants, self.outlook, self._charge_usd)

    def _charge_usd(self) -> Array:
        """The lower of what the baseline would have to charge and what customers can pay."""
        charge_usd = self.baseline_usd / self.outlook.finance.baseline_collected_share
        # A bill that is avoided is no fee, and keeps up with prices by itself.
        level = 1.0 if self.replaces else self.outlook.fee_level
        return np.minimum(charge_usd, self.can_pay_usd) * level

    @cached_property
    def can_pay_usd(self) -> Array | float:
        return can_pay_usd(self.plants, self.outlook)

    def saved(self, part: str) -> Array:
        """Of the goods at risk, by year. A store that replaces another saves none."""
        impacts = self.outlook.emissions.impacts
        saved_share = impacts.food_saved_share * (not impacts.is_replacement)
        return saved_share * goods_by_year(self.plants, part)

    @property
    def is_new_service(self) -> bool:
        """Its customers have no cooling today, so that its baseline is a counterfactual."""
        is_new = self.outlook.emissions.impacts.cold_chain == "new"
        return is_new and self.plants.design.service in (*OF_STORES, Service.SOIL_COOLING)

    @property
    def replaces(self) -> bool:
        """Its customers would use the baseline without it."""
        is_store = self.plants.design.service in (*OF_STORES, Service.SOIL_COOLING)
        return not is_store or self.outlook.emissions.impacts.is_replacement

    @property
    def basis(self) -> str:
        """What its income is: a "fee", a "crop", or the "baseline"'s cost, which follows prices."""
        service, prices = self.plants.design.service, self.outlook.costing.prices
        if service is Service.SOIL_COOLING:
            return "crop"
        is_stated = prices.storage_usd_per_t_day is not None and self.plants.at.has_goods
        has_fee = is_stated or prices.tariff_for(service) is not None
        return "fee" if has_fee or earns_fees(self.plants, self.outlook) else "baseline"

    @property
    def benefit_usd(self) -> Array:
        """What its users gain before they pay: the goods saved and their ice, or else what they
        would pay.
        """
        if self.plants.design.service is Service.SOIL_COOLING:
            return self.worth_usd
        willing_usd = np.where(np.isfinite(self.can_pay_usd), self.can_pay_usd, self.baseline_usd)
        is_new = not self.outlook.emissions.impacts.is_replacement
        gain_usd = is_new * gain_usd_per_kw(self.plants, self.outlook) * self.plants.met_kw
        if earns_fees(self.plants, self.outlook):
            is_public = self.plants.at.per_kw.public_kw[:, None] > 0
            willing_usd = gain_usd + ice_sales_usd(self.plants, self.outlook)
            willing_usd = np.where(is_public, self.baseline_usd, willing_usd)
        return np.maximum(willing_usd, gain_usd)
