import * as Menubar from "@radix-ui/react-menubar";
import { Redo2, Save, Undo2 } from "lucide-react";
import { type JSX, memo } from "react";

import { saveHere } from "../actions/files";
import { MENUS } from "../actions/menus";
import { IconButton } from "../controls/buttons";
import { fileName } from "../format";
import { run, useStudio } from "../state/studio";
import { useWorkspace } from "../state/workspace";

export function MenuBar(): JSX.Element {
  const status = useStudio((studio) => studio.status);
  const isEditing = useWorkspace((workspace) => workspace.editor !== null);
  const step = (verb: string, label: string | null | undefined, key: string): string =>
    label ? `${verb}: ${label} (${key})` : `Nothing to ${verb.toLowerCase()}`;
  return (
    <header>
      <h1>Ecotone</h1>
      <Menus isReady={status !== null} isEditing={isEditing} />
      <IconButton
        id="undo"
        icon={Undo2}
        label="Undo"
        hint={step("Undo", status?.undo, "Ctrl+Z")}
        disabled={!status?.undo || isEditing}
        act={() => run({ type: "undo" })}
      />
      <IconButton
        id="redo"
        icon={Redo2}
        label="Redo"
        hint={step("Redo", status?.redo, "Ctrl+Shift+Z")}
        disabled={!status?.redo || isEditing}
        act={() => run({ type: "redo" })}
      />
      <IconButton
        id="save"
        icon={Save}
        label="Save"
        hint="Save the project (Ctrl+S)"
        disabled={!status || isEditing}
        act={saveHere}
      />
      <span id="document" title={status?.path ?? undefined}>
        {status?.path ? fileName(status.path) : "Untitled"}
        {status?.unsaved && <em> · unsaved</em>}
      </span>
    </header>
  );
}

const Menus = memo(function Menus({ isReady, isEditing }: { isReady: boolean; isEditing: boolean }): JSX.Element {
  return (
    <Menubar.Root className="menubar">
      {MENUS.map(({ label, worksAtOnce, groups }) => (
        <Menubar.Menu key={label}>
          <Menubar.Trigger className="flat" data-menu={label} disabled={!isReady && !worksAtOnce}>
            {label}
          </Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" data-over-viewport align="start" sideOffset={3}>
              {groups.map((actions, index) => (
                <Menubar.Group key={index}>
                  {actions.map(({ id, label, key, needsLandscape, act }) => (
                    <Menubar.Item
                      key={id}
                      id={`menu-${id}`}
                      disabled={needsLandscape && isEditing}
                      onSelect={() => void act()}
                    >
                      {label}
                      <kbd>{key}</kbd>
                    </Menubar.Item>
                  ))}
                </Menubar.Group>
              ))}
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
});
