// Masks by name, and in and out as images.

import * as backend from "../backend";
import type { Mask, Status } from "../bindings";
import { chooseFile, exportFile } from "../state/fileDialogs";
import { edit } from "../state/studio";

const LABELS = {
  blocked: "Blocked soil",
  road: "Roads",
  soil_quality: "Soil quality",
  soil_type: "Soil type",
  crop: "Crops",
  density: "Density",
};

/** As Rust names it among the fields. */
export function maskName(mask: Mask): string {
  return mask.kind === "share" ? `share:${mask.species}` : mask.kind;
}

export function maskLabel(mask: Mask, { info }: Pick<Status, "info">): string {
  if (mask.kind !== "share") return LABELS[mask.kind];
  return `Share of ${info.species.find((species) => species.id === mask.species)?.name ?? mask.species}`;
}

export async function importMask(mask: Mask): Promise<void> {
  const image = await chooseFile("Import mask", {
    name: "Images",
    extensions: ["png", "jpg", "jpeg", "tif", "tiff", "exr", "tga", "webp", "gif", "bmp"],
  });
  if (image !== null) await edit({ type: "replace_mask", mask, image }, "Importing");
}

export function exportMask(mask: Mask): Promise<void> {
  return exportFile(
    "Export mask",
    maskName(mask),
    { name: "Images (16-bit PNG, GeoTIFF)", extensions: ["png", "tif"] },
    (path) => backend.exportTo(path, maskName(mask)),
  );
}
