import type { JSX } from "react";

import * as backend from "../backend";
import type { LibraryEntry } from "../bindings";
import { BuiltInPicture, Picture } from "../controls/Picture";

export function Thumbnail({ entry: { species, looks_like } }: { entry: LibraryEntry }): JSX.Element {
  if (looks_like !== null) return <BuiltInPicture id={looks_like} className="portrait" />;
  const { height_m, scientific_name, form, physiology, appearance, morphology, images } = species;
  const version = JSON.stringify([height_m, scientific_name, form, physiology, appearance, morphology, images]);
  return <Picture className="portrait" version={version} fetch={() => backend.speciesThumbnail(species)} />;
}
