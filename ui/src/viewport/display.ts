// The false colours and drapes that the artist's choices call for, with their legend.

import type { Colouring, Display, DrapeChoice, Mask, Status } from "../bindings";
import { count, reading } from "../format";
import { AGE, COLOUR_MAPS, FATES, LOSS_TO_GAIN, VIGOUR, WHITE, speciesColour } from "../palette";
import { SOILS } from "../site/soils";
import { type Viewer, fieldDrapes, rangeOf } from "../site/viewer";
import type { Workspace } from "../state/workspace";
import { maskName } from "../tools/masks";
import { paintOf } from "../tools/tools";

export type Legend = { keys: [string, string][] } | { ends: [string, string]; colours: string[] };

/** The stops of a drape's ramp in the renderer. */
const DRAPE_STOPS = 13;
/** The soils' codes are evenly spaced over the ramp, after 0 for unpainted ground. */
const STOPS_PER_SOIL = (DRAPE_STOPS - 1) / SOILS.length;

interface DisplayWithLegend {
  display: Display;
  legend: Legend | null;
}

function colouringOf({ info }: Status, { colouring }: Workspace): [Colouring | null, Legend | null] {
  // In steps, since each new scale has every plant drawn afresh.
  const max_years = [25, 50, 100, 200].find((years) => years >= info.year) ?? 400;
  switch (colouring) {
    case "natural":
      return [null, null];
    case "species":
      return [{ by: "species", colours: info.species.map((_, index) => speciesColour(index)) }, null];
    case "age":
      return [
        { by: "age", max_years, ramp: AGE },
        { ends: ["0", `${max_years} years`], colours: AGE },
      ];
    case "vigour":
      return [
        { by: "vigour", ramp: VIGOUR },
        { ends: ["Failing", "Thriving"], colours: VIGOUR },
      ];
  }
}

/** Each is clear where nothing has been painted. */
function maskDrape(mask: Mask, { info }: Status): [DrapeChoice, Legend] {
  const drape = (ramp: [string, number][], keys: [string, string][]): [DrapeChoice, Legend] => [
    { source: { type: "mask", mask }, range: [0, 1], ramp },
    { keys },
  ];
  switch (mask.kind) {
    case "soil_quality":
      return drape(
        [
          ["#b66ad8", 0.6],
          ["#b66ad8", 0],
        ],
        [["Poor soil", "#b66ad8"]],
      );
    case "soil_type": {
      // Each stop takes the colour of the nearest code, so that none mixes.
      const stop = (index: number): [string, number] => [
        SOILS[Math.max(0, Math.round(index / STOPS_PER_SOIL) - 1)]?.colour ?? WHITE,
        index < 2 ? 0 : 0.6,
      ];
      return drape(
        Array.from({ length: DRAPE_STOPS }, (_, index) => stop(index)),
        SOILS.map(({ label, colour }) => [label, colour]),
      );
    }
    case "crop":
      return drape(
        [0, 0.25, 0.3, 0.3, 0.35, 0.35, 0.4, 0.4, 0.45, 0.45, 0.5].map((opacity) => ["#f2c53c", opacity]),
        [["Sown", "#f2c53c"]],
      );
    case "density": {
      const [empty, sparse] = ["#f08a3c", "#f2e06a"];
      return drape(
        [
          [empty, 0.55],
          [sparse, 0.45],
          [sparse, 0.38],
          [sparse, 0.3],
          [sparse, 0.2],
          [sparse, 0.1],
          [sparse, 0],
        ],
        [
          ["Empty", empty],
          ["Sparse", sparse],
        ],
      );
    }
    case "share": {
      const colour = speciesColour(info.species.findIndex(({ id }) => id === mask.species));
      return drape(
        [
          [colour, 0],
          [colour, 0.7],
        ],
        [["Kept for it", colour]],
      );
    }
    default:
      // Soil is blocked from a half on.
      return drape(
        [0, 0.1, 0.15, 0.55, 0.55].map((opacity) => ["#f0503c", opacity]),
        [["Blocked", "#f0503c"]],
      );
  }
}

function fieldLegend(viewer: Viewer): Legend | undefined {
  const [layer, range] = [viewer.layers[0], rangeOf(viewer, 0)];
  return (
    layer &&
    range && {
      ends: [reading(range[0]), `${reading(range[1])} ${layer.field.unit}`],
      colours: COLOUR_MAPS[layer.colours],
    }
  );
}

export function displayWithLegend(status: Status, choices: Workspace, viewer: Viewer): DisplayWithLegend {
  const { comparing, shownMask } = choices;
  if (status.comparison && comparing.view === "changes") {
    const { dead, unchanged, grown } = FATES;
    const colouring: Colouring = { by: "vigour", ramp: [dead, unchanged, grown, grown, FATES.new] };
    return {
      display: { colouring, drapes: [], comparing, hides_plants: false },
      legend: {
        keys: [
          ["New", FATES.new],
          ["Dead", dead],
          ["Grown", grown],
          ["Same", unchanged],
        ],
      },
    };
  }
  if (status.comparison && comparing.view === "map") {
    const spanM = Math.max(1, Math.ceil(status.comparison.max_height_change_m));
    const drape: DrapeChoice = {
      source: { type: "height_change" },
      range: [-spanM, spanM],
      ramp: LOSS_TO_GAIN.map((colour) => [colour, 1]),
    };
    return {
      display: { colouring: null, drapes: [drape], comparing, hides_plants: true },
      legend: { ends: [`${count(spanM)} m lower`, `${count(spanM)} m higher`], colours: LOSS_TO_GAIN },
    };
  }
  const [colouring, legend] = colouringOf(status, choices);
  const toolMask = status.comparison ? undefined : paintOf(choices)?.mask;
  const mask = shownMask === "tool" ? toolMask : status.masks.find((painted) => maskName(painted) === shownMask);
  const [drape, maskLegend] = mask ? maskDrape(mask, status) : [];
  const fields = status.comparison ? [] : fieldDrapes(viewer);
  // A mask takes the place of the second field.
  const drapes = drape ? [...fields.slice(0, 1), drape] : fields;
  return {
    display: { colouring, drapes, comparing, hides_plants: fields.length > 0 && viewer.hidesPlants },
    legend: (fields[0] && fieldLegend(viewer)) ?? legend ?? maskLegend ?? null,
  };
}
