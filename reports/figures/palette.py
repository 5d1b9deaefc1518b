"""Colours that colour-blind readers can tell apart, and the classes of a map's legend."""

import itertools
from dataclasses import dataclass

import matplotlib
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..messages.basis import span
from ..messages.numbers import short
from ..messages.sentence import say

# Okabe and Ito's palette.
DISTINCT = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000")
MUTED = "#8a949b"


@dataclass(frozen=True)
class Classes:
    """Round breaks, and a colour and a label for each class between them."""

    breaks: list[float]
    colours: list[str]
    labels: list[str]

    def index(self, values: ArrayLike) -> NDArray:
        return np.searchsorted(self.breaks, values, side="right")


def classify(values: ArrayLike, colour_map: str, digits: int = 1) -> Classes:
    """Up to six classes of about equal count, with the highest tenth on its own."""
    known = np.asarray(values, float)
    known = known[np.isfinite(known)]
    if len(known) == 0:
        return Classes([], [MUTED], [say("none")])
    quantiles = np.quantile(known, [0.15, 0.35, 0.55, 0.75, 0.9])
    breaks = sorted({float(f"{q:.{digits}g}") for q in quantiles})
    breaks = [b for b in breaks if known.min() < b <= known.max()]
    shades = matplotlib.colormaps[colour_map](np.linspace(0.12, 0.92, len(breaks) + 1))
    if not breaks:
        labels = [say("about {value}", value=short(float(f"{known.mean():.{digits + 1}g}")))]
    else:
        labels = class_labels(breaks)
    return Classes(breaks, [matplotlib.colors.to_hex(shade) for shade in shades], labels)


def class_labels(breaks: list[float]) -> list[str]:
    texts = list(map(short, breaks))
    between = itertools.starmap(span, itertools.pairwise(texts))
    return [say("under {value}", value=texts[0]), *between, say("{value} or more", value=texts[-1])]
