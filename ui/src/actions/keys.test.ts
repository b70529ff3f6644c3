import { expect, test } from "vitest";

import { shortcutOf } from "./keys";
import { MENUS } from "./menus";

const NONE = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };

test.each([
  [{ key: "S", ctrlKey: true, shiftKey: true }, "ctrl+shift+s"],
  [{ key: "s", metaKey: true }, "ctrl+s"],
  [{ key: "y", ctrlKey: true }, "ctrl+shift+z"],
  [{ key: "[", ctrlKey: true, altKey: true }, "["],
  [{ key: "1", shiftKey: true }, "1"],
  [{ key: " " }, "space"],
  [{ key: "Backspace" }, "delete"],
])("%j is %s", (event, shortcut) => {
  expect(shortcutOf({ ...NONE, ...event })).toBe(shortcut);
});

test("no two actions share a key or an id", () => {
  const actions = MENUS.flatMap(({ groups }) => groups.flat());
  for (const names of [actions.map(({ id }) => id), actions.flatMap(({ key }) => key?.toLowerCase() ?? [])]) {
    expect(names).toEqual([...new Set(names)]);
  }
});
