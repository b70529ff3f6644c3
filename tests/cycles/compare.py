"""Holds the light inside a wood against Cycles': compare.py ECOTONE FOLDER

For each view it takes the brightness inside over that of the open ground, in both renderers, and exits with 1 if ours
is off by more than a quarter. FOLDER gets the scene, the stills, and `views.png` with ours left of Cycles'.
"""

import argparse
import sys
from pathlib import Path

import numpy as np

import theirs
from ours import Ecotone
from views import Floats, Picture, View

OPEN = View("open", (125, 80, 1.7), (135, 80, 0))
INSIDE = [
    View("north", (50, 62, 1.7), (53, 92, 3)),
    View("sunward", (64, 92, 1.7), (38, 78, 4)),
    View("crowns", (41, 84, 1.7), (56, 76, 14)),
]
# Only what is nearer counts, which leaves out the sky and the meadow beyond the trunks.
REACH_M = 25.0
TOLERANCE = 0.25


def side_by_side(ours: Picture, cycles: Picture) -> Floats:
    """At one exposure, which makes Cycles' mean a middle grey."""
    zoom = ours.cover.shape[0] // cycles.cover.shape[0]
    pair = np.hstack([ours.radiance, cycles.radiance.repeat(zoom, axis=0).repeat(zoom, axis=1)])
    return np.asarray(np.clip(0.18 * pair / cycles.brightness(), 0, 1) ** (1 / 2.2), np.float32)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ecotone", type=Path, help="the command line's program")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    ecotone = Ecotone(arguments.ecotone.resolve(), arguments.folder.resolve())
    ecotone.folder.mkdir(parents=True, exist_ok=True)

    ecotone.make_ground("bare.ecotone")
    ecotone.make_wood("wood.ecotone")
    theirs.load(ecotone.export("wood.ecotone"), *ecotone.sky("bare.ecotone"))
    pairs = [
        (ecotone.picture("wood.ecotone", view, REACH_M), theirs.picture(view, REACH_M, ecotone.folder))
        for view in [OPEN, *INSIDE]
    ]
    theirs.save_png(np.vstack([side_by_side(*pair) for pair in pairs]), ecotone.folder / "views.png")

    in_the_open, *inside = (np.array([picture.brightness() for picture in pair]) for pair in pairs)
    print(f"In the open, ours has a luminance of {in_the_open[0]:.3f} and Cycles {in_the_open[1]:.3f}")
    print(f"{'view':10}{'ours':>8}{'Cycles':>8}{'off by':>8}")
    errors = []
    for view, brightnesses in zip(INSIDE, inside):
        ours, cycles = brightnesses / in_the_open
        errors.append(ours / cycles - 1)
        print(f"{view.name:10}{ours:8.4f}{cycles:8.4f}{errors[-1]:+8.0%}")
    return int(not all(abs(error) <= TOLERANCE for error in errors))


if __name__ == "__main__":
    sys.exit(main())
