import { type JSX, useState } from "react";

import { Button, type Choice } from "../controls/buttons";
import { Tabs } from "../controls/Tabs";
import { sentence } from "../format";
import type { Editor } from "../state/workspace";
import { AdvancedControls } from "./AdvancedControls";
import { BasicControls } from "./BasicControls";
import { applyDraft, changeEditor, closeEditor } from "./editing";
import { FoliageControls } from "./FoliageControls";
import { HabitatControls } from "./HabitatControls";
import { LookControls } from "./LookControls";
import { TrunkControls } from "./TrunkControls";

const PAGES = {
  basics: BasicControls,
  habitat: HabitatControls,
  look: LookControls,
  foliage: FoliageControls,
  trunk: TrunkControls,
  advanced: AdvancedControls,
};
const TABS: Choice<keyof typeof PAGES>[] = [
  ["basics", "Basics", "Name, size and life history"],
  ["habitat", "Habitat", "The climate and the soil that it needs"],
  ["look", "Look", "Its colours, and your own pictures and meshes"],
  ["foliage", "Foliage", "How its leaves, twigs, blossom and fruit are modelled"],
  ["trunk", "Trunk", "How its bark, roots and dead limbs are modelled"],
  ["advanced", "Advanced", "The parameters of the growth model"],
];

export function SpeciesEditor({
  editor: { draft, original, collection, isNew, fault },
}: {
  editor: Editor;
}): JSX.Element {
  const [page, setPage] = useState<keyof typeof PAGES>("basics");
  const Page = PAGES[page];
  return (
    <aside id="editor">
      <Tabs id="page" tabs={TABS} value={page} change={setPage}>
        <Page species={draft} />
      </Tabs>
      {fault && (
        <p role="alert" className="error padded">
          {sentence(fault)}
        </p>
      )}
      <div className="actions">
        <Button
          id="revert"
          className="flat"
          hint="Go back to how it was when the editor opened"
          disabled={draft === original}
          act={() => changeEditor({ draft: original })}
        >
          Revert
        </Button>
        <span className="spacer" />
        <Button
          id="apply"
          className="primary"
          hint={
            collection === "project"
              ? "The project's plants grow by it from the next year on"
              : "Keep it for all projects"
          }
          act={applyDraft}
        >
          {collection === "personal" ? "Save to library" : isNew ? "Add to project" : "Apply"}
        </Button>
        <Button id="close-editor" hint="Go back to the landscape" act={closeEditor}>
          Cancel
        </Button>
      </div>
    </aside>
  );
}
