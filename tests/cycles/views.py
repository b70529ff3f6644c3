"""Cameras and linear pictures, as both renderers take and give them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Point = tuple[float, float, float]

# From the picture's bottom to its top, as `ecotone render --eye` has it.
FIELD_OF_VIEW_RAD = 0.8
LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)


@dataclass(frozen=True)
class View:
    """Points are metres east, north and above the ground, which is level."""

    name: str
    eye_m: Point
    target_m: Point

    def axes(self) -> Floats:
        """Its rows point right, up and ahead."""
        ahead = np.subtract(self.target_m, self.eye_m)
        right = np.cross(ahead, (0, 0, 1))
        rows = np.array([right, np.cross(right, ahead), ahead], np.float32)
        return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True), np.float32)


@dataclass(frozen=True)
class Sun:
    toward: Point
    irradiance: Point


@dataclass(frozen=True)
class Picture:
    """`cover` is the share of each pixel that shows a near surface, and `radiance` the light of that share alone."""

    radiance: Floats
    cover: Floats

    def brightness(self) -> float:
        """The mean luminance of the near surfaces."""
        return float((self.radiance @ LUMINANCE).sum() / self.cover.sum())
