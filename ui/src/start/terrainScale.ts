// From what the artist types in the import dialogs to the scale that a terrain is read with.

import type { Pair } from "../backend";
import type { TerrainPreview } from "../bindings";

/** The cell size and the lowest and highest point, each in its unit, and the lengths of those units. */
export interface TypedScale {
  cell: number;
  low: number;
  high: number;
  groundUnitM: number;
  heightUnitM: number;
}

export function scaleOf({ terrain }: TerrainPreview): TypedScale {
  return {
    cell: terrain.width_m / terrain.columns,
    low: terrain.min_m,
    high: terrain.max_m,
    groundUnitM: 1,
    heightUnitM: 1,
  };
}

/** The cell size and the height range that overrule the file's. Each is null where the file's holds. */
export function overrides(file: TerrainPreview, typed: TypedScale): { cell_m: number | null; height_m: Pair | null } {
  const original = scaleOf(file);
  const { cell, low, high, groundUnitM, heightUnitM } = typed;
  const cell_m = cell === original.cell && groundUnitM === 1 ? null : cell * groundUnitM;
  // An image's assumed relief follows its width, so with another cell size the heights that are shown must be given.
  const keepsHeights =
    low === original.low && high === original.high && heightUnitM === 1 && (cell_m === null || low === high);
  if (keepsHeights) return { cell_m, height_m: null };
  // The range of an image is that from black to white, of which its darkest and brightest cells may fall short.
  const [[darkest, brightest], lowM, highM] = [file.span, low * heightUnitM, high * heightUnitM];
  const blackToWhiteM = (highM - lowM) / (brightest - darkest);
  return { cell_m, height_m: [lowM - darkest * blackToWhiteM, highM + (1 - brightest) * blackToWhiteM] };
}

/** The columns of the likeliest size, if a refusal lists the sizes that a RAW file can have. */
export function likelyColumns(refusal: string): number | null {
  const listed = /bytes fit (\d+) x/.exec(refusal);
  return listed && Number(listed[1]);
}
