import { ImagePlus, X } from "lucide-react";
import type { JSX } from "react";

import * as backend from "../backend";
import type { ImagePart, Species } from "../bindings";
import { Button, IconButton } from "../controls/buttons";
import { Row } from "../controls/fields";
import { Picture } from "../controls/Picture";
import { chooseFile } from "../state/fileDialogs";
import { asJob, notify } from "../state/studio";
import { changeDraft } from "./editing";

const PICTURES = {
  name: "Pictures",
  extensions: ["png", "jpg", "jpeg", "tif", "tiff", "exr", "tga", "webp", "gif", "bmp"],
};
const HINTS: Record<ImagePart, string> = {
  leaf: "One leaf with its stalk at the bottom, on a clear or a plain background",
  bark: "A patch of bark in even light, with the grain running up it",
};

function setImage(part: ImagePart, handle: string | undefined): void {
  changeDraft((draft) => {
    const images = { ...draft.images, [part]: handle };
    draft.images = images.leaf || images.bark ? images : undefined;
  });
}

async function importImage(part: ImagePart): Promise<void> {
  const path = await chooseFile(`Import a picture of ${part === "leaf" ? "a leaf" : "bark"}`, PICTURES);
  const imported = path === null ? undefined : await asJob("Importing", backend.importImage(part, path));
  if (!imported) return;
  const [handle, warnings] = imported;
  setImage(part, handle);
  for (const warning of warnings) notify(warning);
}

/** The artist's own picture of a leaf or of the bark, which takes the place of the painted one. */
export function ImageControls({ species, part }: { species: Species; part: ImagePart }): JSX.Element {
  const handle = species.images?.[part];
  return (
    <Row label="Your picture" hint={HINTS[part]}>
      {handle && (
        <Picture className={`own-image ${part}`} version={handle} fetch={() => backend.speciesImage(handle)} />
      )}
      <Button id={`import-${part}`} icon={ImagePlus} hint={HINTS[part]} act={() => importImage(part)}>
        {handle ? "Replace…" : "Import…"}
      </Button>
      {handle && (
        <IconButton id={`remove-${part}`} icon={X} label="Remove the picture" act={() => setImage(part, undefined)} />
      )}
    </Row>
  );
}
