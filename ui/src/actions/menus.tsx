// Every action that has a place in a menu or a key.

import * as backend from "../backend";
import type { NamedView } from "../bindings";
import { importClimate } from "../climate/ImportClimate";
import { exportLandscape } from "../export/ExportDialog";
import { exportPicture } from "../export/PictureDialog";
import { openAbout, openLog, openManual } from "../help/dialogs";
import { ShortcutsDialog } from "../help/ShortcutsDialog";
import { clamp } from "../numbers";
import { populate } from "../populate/PopulateDialog";
import { importSpecies } from "../species/library";
import { openLibrary } from "../species/LibraryDialog";
import { ask, useDialogs } from "../state/dialogs";
import { run, status, useStudio } from "../state/studio";
import { type Tab, choose, workspace } from "../state/workspace";
import { deleteSelection, escape } from "../tools/behaviours";
import { MAX_RADIUS_M, TOOLS, takeTool } from "../tools/tools";
import { takeSnapshot } from "../versions/snapshots";
import * as files from "./files";
import { shortcutOf } from "./keys";

interface Action {
  id: string;
  label: string;
  /** As it is shown, such as `Ctrl+Shift+S`. Ctrl stands for Command too. */
  key?: string;
  /** It makes no sense while a species is being edited. */
  needsLandscape?: boolean;
  act: () => unknown;
}

interface Menu {
  label: string;
  /** It is enabled before a document has opened, and so also if none does. */
  worksAtOnce?: boolean;
  groups: Action[][];
}

export const TABS: [Tab, string][] = [
  ["start", "Start"],
  ["species", "Species"],
  ["climate", "Climate"],
  ["site", "Site"],
  ["weather", "Weather"],
  ["tool", "Tool"],
  ["world", "World"],
  ["versions", "Versions"],
];

export const VIEWS: [NamedView, string, string][] = [
  ["overview", "Overview", "The detail region from above (1)"],
  ["top", "Top", "The detail region as a map (2)"],
  ["terrain", "Terrain", "The whole terrain (3)"],
  ["ground", "Walk", "Stand on the ground, and walk with W, A, S and D (4)"],
  ["sky", "Sky", "Across the terrain to the clouds (5)"],
];

export function frame(view: NamedView): void {
  choose({ isWalking: view === "ground" });
  backend.gesture({ type: "frame", view });
}

function resizeBrush(factor: number): void {
  choose({ radiusM: clamp(workspace().radiusM * factor, 0.5, MAX_RADIUS_M) });
}

function onLandscape(...actions: Action[]): Action[] {
  return actions.map((action) => ({ ...action, needsLandscape: true }));
}

export const MENUS: Menu[] = [
  {
    label: "File",
    groups: [
      [
        ...onLandscape({ id: "new", label: "New from a preset", key: "Ctrl+N", act: () => choose({ tab: "start" }) }),
        { id: "open", label: "Open…", key: "Ctrl+O", act: files.openProject },
        { id: "recover", label: "Recover unsaved work…", act: () => files.offerRecovery(true) },
      ],
      onLandscape(
        { id: "save", label: "Save", key: "Ctrl+S", act: files.saveHere },
        { id: "save-as", label: "Save as…", key: "Ctrl+Shift+S", act: files.saveAs },
      ),
      onLandscape(
        { id: "import-terrain", label: "Import terrain…", key: "Ctrl+I", act: files.importTerrain },
        { id: "import-climate-file", label: "Import climate…", act: () => importClimate() },
        { id: "import-species", label: "Import species…", act: importSpecies },
        { id: "import-plants", label: "Import plants…", act: () => files.importPlants() },
      ),
      onLandscape(
        { id: "export", label: "Export…", key: "Ctrl+E", act: exportLandscape },
        { id: "export-picture", label: "Export a picture…", key: "Ctrl+Shift+E", act: exportPicture },
      ),
      [{ id: "quit", label: "Quit", key: "Ctrl+Q", act: files.quit }],
    ],
  },
  {
    label: "Edit",
    groups: [
      onLandscape(
        { id: "undo", label: "Undo", key: "Ctrl+Z", act: () => run({ type: "undo" }) },
        { id: "redo", label: "Redo", key: "Ctrl+Shift+Z", act: () => run({ type: "redo" }) },
        { id: "delete", label: "Delete the selection", key: "Delete", act: deleteSelection },
      ),
      onLandscape(
        { id: "library", label: "Species library…", key: "Ctrl+L", act: openLibrary },
        { id: "snapshot", label: "Take a snapshot…", key: "Ctrl+K", act: takeSnapshot },
      ),
      onLandscape(
        {
          id: "play",
          label: "Play or pause",
          key: "Space",
          act: () => run({ type: status().playing ? "pause" : "play" }),
        },
        { id: "step", label: "Grow one year", key: ".", act: () => run({ type: "step" }, "Growing") },
        { id: "populate", label: "Populate…", key: "Ctrl+P", act: populate },
      ),
    ],
  },
  {
    label: "Tools",
    groups: [
      onLandscape(...TOOLS.map(({ name, label, key }) => ({ id: name, label, key, act: () => takeTool(name) }))),
      onLandscape(
        { id: "smaller", label: "Smaller brush", key: "[", act: () => resizeBrush(0.8) },
        { id: "larger", label: "Larger brush", key: "]", act: () => resizeBrush(1.25) },
      ),
    ],
  },
  {
    label: "View",
    groups: [
      onLandscape(
        ...VIEWS.map(([view, label], index) => ({ id: view, label, key: String(index + 1), act: () => frame(view) })),
      ),
      onLandscape(
        ...TABS.map(([tab, label], index) => ({
          id: `${tab}-panel`,
          label: `${label} panel`,
          key: `Ctrl+${index + 1}`,
          act: () => choose({ tab }),
        })),
      ),
      [
        {
          id: "focus",
          label: "Go to the viewport",
          key: "F6",
          act: () => setTimeout(() => document.getElementById("viewport")?.focus(), 50),
        },
      ],
    ],
  },
  {
    label: "Help",
    worksAtOnce: true,
    groups: [
      [
        { id: "manual", label: "Manual…", act: openManual },
        {
          id: "shortcuts",
          label: "Pointer and keys…",
          key: "F1",
          act: () => ask<null>((answer) => <ShortcutsDialog menus={MENUS} close={() => answer(null)} />),
        },
      ],
      [
        { id: "log", label: "Log…", act: openLog },
        { id: "about", label: "About Ecotone…", act: openAbout },
      ],
    ],
  },
];

const REPEATING = ["smaller", "larger", "undo", "redo"];

export function listenForShortcuts(): void {
  const actions = MENUS.flatMap((menu) => menu.groups.flat());
  // `:focus-visible` cannot tell, since WebKit turns it on at any key.
  let isFocusByKeys = false;
  addEventListener("pointerdown", () => (isFocusByKeys = false), true);
  addEventListener("keydown", (event) => (isFocusByKeys ||= /^(Tab|F10$|Arrow)/.test(event.code)), true);
  addEventListener("keydown", (event) => {
    const focused = document.activeElement;
    const hasKeyboardFocus = (controls: string): boolean => isFocusByKeys && (focused?.matches(controls) ?? false);
    if (
      event.defaultPrevented ||
      useDialogs.getState().open.length > 0 ||
      focused?.closest("[role=menu]") ||
      !useStudio.getState().status
    )
      return;
    const key = shortcutOf(event);
    const hasCtrl = key.startsWith("ctrl+");
    if (key === "f10") document.querySelector<HTMLElement>("[role=menubar] button")?.focus();

    const isTyping =
      hasKeyboardFocus("select") || (focused?.matches("input:not([type=range], [type=checkbox]), textarea") ?? false);
    if (isTyping && !hasCtrl && !/^f\d/.test(key)) return;
    if (focused?.matches("input[type=text], textarea") && key.endsWith("+z")) return;
    // Space belongs to a control that the keyboard has reached.
    if (key === "space" && hasKeyboardFocus("button, summary, [type=checkbox]")) return;
    if (key === "escape") escape();
    if (workspace().isWalking && !hasCtrl && /^Key[WASD]$/.test(event.code)) return;

    const action = actions.find((action) => action.key?.toLowerCase() === key);
    if (!action || (action.needsLandscape && workspace().editor)) return;
    event.preventDefault();
    // A figure that is still being typed is taken first.
    if (isTyping && focused instanceof HTMLElement) focused.blur();
    if (!event.repeat || REPEATING.includes(action.id)) action.act();
  });
}
