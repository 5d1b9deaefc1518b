"""The crops whose residues can be burnt, and what is known or assumed of each."""

from dataclasses import dataclass

from ...plants.figures import ASSUMED
from ...plants.fuels import Fuel, Proximate


@dataclass(frozen=True)
class Residue:
    """One residue of one crop. Moistures are on the wet basis.

    `ratio` is tonnes of residue, as harvested, for each tonne of the crop. `spare_share` is what
    fodder, soil, cooking, building and mills leave over; it and the moistures are assumed.
    """

    crop: str
    part: str
    ratio: float
    harvest_moisture: float
    fired_moisture: float
    spare_share: float
    analysis: Proximate
    ratio_source: str
    analysis_source: str = "Mbikan 2019, Table 6.18"

    @property
    def is_of_mill(self) -> bool:
        """It arises where the crop is processed, and not in the field."""
        return self.part.startswith(("husk", "bagasse", "bunches"))

    @property
    def fuel(self) -> Fuel:
        first_part = self.part.replace(",", " ").split()[0]
        return Fuel(f"{self.crop}_{first_part}", self.analysis, self.fired_moisture)


@dataclass(frozen=True)
class Crop:
    """Where a crop grows, all assumed.

    Each range is the least that it bears, the start and end of its best, and the most.
    """

    rain_mm: tuple[float, float, float, float]
    mean_c: tuple[float, float, float, float]
    all_year: bool = False


_WARM, _COOL, _ANY = (12, 20, 32, 38), (-2, 5, 20, 27), (2, 9, 30, 36)
CROPS = {
    "rice": Crop((400, 1000, 4000, 8000), (5, 14, 32, 38)),
    "maize": Crop((350, 700, 1500, 3500), _ANY),
    "sorghum": Crop((250, 500, 1000, 1500), (8, 15, 32, 38)),
    "millet": Crop((200, 350, 750, 1200), (5, 15, 32, 38)),
    "wheat": Crop((200, 400, 1000, 1800), _COOL),
    "barley": Crop((150, 300, 900, 1600), _COOL),
    "cassava": Crop((600, 1200, 2500, 5000), _WARM, all_year=True),
    "groundnut": Crop((350, 600, 1300, 2000), (10, 17, 32, 38)),
    "soybean": Crop((450, 750, 1500, 2500), _ANY),
    "cottonseed": Crop((350, 600, 1200, 1700), (8, 15, 32, 38)),
    "sugar_cane": Crop((600, 1100, 2500, 4500), _WARM),
    "palm_oil": Crop((1200, 1800, 4000, 8000), (19, 24, 30, 34), all_year=True),
    "coconut": Crop((900, 1400, 3500, 8000), (19, 24, 30, 34), all_year=True),
}

_GCAM = "GCAM, Various_ag_resbio_data.csv (from the harvest index)"
_MBIKAN = "Mbikan 2019, Table 6.19"
_WHEAT, _CANE = Proximate(82.12, 10.98, 6.9), Proximate(81.5, 13.3, 5.2)
_WOODY = Proximate(76.0, 19.0, 5.0)
# fmt: off
RESIDUES = (
    Residue("rice", "straw", 1.38, 0.15, 0.15, 0.25, Proximate(65.7, 13.91, 20.38), _GCAM),
    Residue("rice", "husk", 0.20, 0.10, 0.10, 0.60, Proximate(61.81, 16.95, 21.24), _MBIKAN),
    Residue("maize", "stalks and cobs", 0.89, 0.15, 0.15, 0.30, Proximate(74.4, 18.5, 1.36), _GCAM),
    Residue("sorghum", "stalks", 1.27, 0.15, 0.15, 0.15, Proximate(82.6, 14.7, 2.7), _GCAM),
    Residue("millet", "stalks", 1.22, 0.15, 0.15, 0.10, Proximate(78.2, 16.45, 5.27), _GCAM),
    Residue("wheat", "straw", 1.20, 0.15, 0.15, 0.20, _WHEAT, _MBIKAN),
    Residue("barley", "straw", 1.17, 0.15, 0.15, 0.15, _WHEAT, _GCAM, "assumed like wheat"),
    Residue("cassava", "stems", 1.08, 0.75, 0.20, 0.25, Proximate(84.5, 9.56, 6.29), _MBIKAN),
    Residue("groundnut", "haulms, shells", 1.5, 0.15, 0.15, 0.1, Proximate(72.7, 21.6, 5.7), _GCAM),
    Residue("soybean", "straw", 1.38, 0.15, 0.15, 0.20, Proximate(76.86, 16.0, 7.14), _GCAM),
    Residue("cottonseed", "stalks", 2.40, 0.15, 0.15, 0.50, Proximate(75.8, 19.6, 4.6), ASSUMED),
    Residue("sugar_cane", "tops and leaves", 0.10, 0.30, 0.15, 0.30, _CANE, _MBIKAN),
    Residue("sugar_cane", "bagasse", 0.28, 0.50, 0.45, 0.10, _CANE, ASSUMED),
    Residue("palm_oil", "bunches, fibre, shells", 2.00, 0.50, 0.30, 0.30, _WOODY, ASSUMED, ASSUMED),
    Residue("coconut", "husks and shells", 0.45, 0.15, 0.15, 0.40, _WOODY, ASSUMED, ASSUMED),
)
# fmt: on
