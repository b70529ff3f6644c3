"""Grows the wood with Ecotone's command line, and takes its stills and its sky."""

import csv
import json
import math
import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import OpenEXR

from views import FIELD_OF_VIEW_RAD, Floats, Picture, Sun, View

# A plantation on the western half of level ground at sea level. Its crowns have closed by this age.
TERRAIN_M = 160
CELL_M = 4
WOOD_CORNER_M = (15, 45)
ROWS = 11
SPACING_M = 7
SPECIES = "european-beech"
YEARS = 70

# Large enough for the levels of detail of an ordinary still.
SIZE_PX = (640, 360)
# The sky is put together from a low and a high ring of four views.
SKY_PITCHES_RAD = (0.38, 1.15)
SKY_VIEW_PX = (192, 64)
SKY_PX = (256, 128)
# The sun's disc is cut out of it up to this angle, since Cycles has a lamp there.
SUN_CUT_RAD = 0.04


@dataclass(frozen=True)
class Still:
    radiance: Floats
    depth_m: Floats
    sun: Sun


@dataclass(frozen=True)
class Ecotone:
    program: Path
    folder: Path

    def run(self, *arguments: object) -> None:
        subprocess.run([self.program, *map(str, arguments)], cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def make_ground(self, project: str) -> None:
        cells = TERRAIN_M // CELL_M
        header = f"ncols {cells}\nnrows {cells}\nxllcorner 0\nyllcorner 0\ncellsize {CELL_M}\n"
        (self.folder / "level.asc").write_text(header + ("0 " * cells + "\n") * cells)
        self.run("new", project, "--terrain", "level.asc", "--force")
        self.run("set", project, f"species={SPECIES}", "environment=climate")
        self.run("set", project, "seed_rain_per_ha=0", "reproduction=false")

    def make_wood(self, project: str) -> None:
        self.make_ground(project)
        scatter = random.Random(1)
        lines = ["species,x_m,y_m"]
        for place in np.ndindex(ROWS, ROWS):
            x_m, y_m = WOOD_CORNER_M + SPACING_M * np.array([row + scatter.uniform(-0.3, 0.3) for row in place])
            lines.append(f"{SPECIES},{x_m:.2f},{y_m:.2f}")
        (self.folder / "seedlings.csv").write_text("\n".join(lines))
        self.run("plant", project, "--from", "seedlings.csv")
        self.run("grow", project, "--years", YEARS)

    def export(self, project: str) -> Path:
        """Every living tree keeps its own geometry, so that both renderers see the same crowns."""
        self.run("export", project, "plants.csv")
        with (self.folder / "plants.csv").open() as table:
            ids = [row["id"] for row in csv.DictReader(table) if row["alive"] == "1"]
        self.run("export", project, "wood.usda", "--dead", "--heroes", ",".join(ids))
        return self.folder / "wood.usda"

    def still(self, project: str, view: View, size_px: tuple[int, int]) -> Still:
        """One sample, so that no pixel mixes a leaf with the sky behind it."""
        path = self.folder / f"{view.name}-ours.exr"
        eye, target = (",".join(map(str, point_m)) for point_m in (view.eye_m, view.target_m))
        size = ["--width", size_px[0], "--height", size_px[1]]
        self.run("render", project, path, "--eye", eye, "--target", target, *size, "--samples", 1, "--no-horizon")
        exr = OpenEXR.File(str(path), separate_channels=True)
        channels, header = exr.channels(), exr.header()
        exposed = np.stack([channels[name].pixels for name in "RGB"], axis=-1).astype(np.float32)
        sun = Sun(**json.loads(header["ecotone/sun"]))
        return Still(exposed / header["ecotone/exposure"], channels["Z"].pixels, sun)

    def picture(self, project: str, view: View, reach_m: float) -> Picture:
        still = self.still(project, view, SIZE_PX)
        cover = (still.depth_m < reach_m).astype(np.float32)
        return Picture(still.radiance * cover[..., None], cover)

    def sky(self, project: str) -> tuple[Sun, Floats]:
        """The sun, and the rest of the sky as Blender's equirectangular image, from the bottom row up."""
        bearing, elevation = np.meshgrid(
            math.pi * (1 - 2 * (np.arange(SKY_PX[0]) + 0.5) / SKY_PX[0]),
            math.pi * ((np.arange(SKY_PX[1]) + 0.5) / SKY_PX[1] - 0.5),
        )
        level = np.cos(elevation)
        rays = np.stack([level * np.cos(bearing), level * np.sin(bearing), np.sin(elevation)], axis=-1)
        radiance = np.zeros(rays.shape, np.float32)
        # How far from the middle of its best view each ray is, where 1 is that view's edge.
        offset = np.full(bearing.shape, np.inf)
        size_px = np.array(SKY_VIEW_PX)
        for view in sky_views():
            still = self.still(project, view, SKY_VIEW_PX)
            local = rays @ view.axes().T
            half_extent = math.tan(FIELD_OF_VIEW_RAD / 2) * size_px / size_px[1]
            place = local[..., :2] / np.maximum(local[..., 2:], 1e-6) / half_extent
            is_better = np.abs(place).max(-1) < offset
            column, row = np.clip((0.5 + place[is_better] * (0.5, -0.5)) * size_px, 0, size_px - 1).astype(int).T
            radiance[is_better] = still.radiance[row, column]
            offset = np.minimum(offset, np.abs(place).max(-1))
        from_sun_rad = np.arccos(np.clip(rays @ still.sun.toward, -1, 1))
        rim = radiance[(SUN_CUT_RAD <= from_sun_rad) & (from_sun_rad < 2 * SUN_CUT_RAD)]
        radiance[from_sun_rad < SUN_CUT_RAD] = rim.mean(axis=0)
        return still.sun, radiance


def sky_views() -> list[View]:
    middle_m = TERRAIN_M / 2
    return [
        View("sky", (middle_m, middle_m, 2), (middle_m + east, middle_m + north, 2 + math.tan(pitch_rad)))
        for pitch_rad in SKY_PITCHES_RAD
        for east, north in ((1, 0), (0, 1), (-1, 0), (0, -1))
    ]
