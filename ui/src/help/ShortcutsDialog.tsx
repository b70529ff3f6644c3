import type { JSX } from "react";

import { Modal } from "../controls/Modal";

interface MenuKeys {
  label: string;
  groups: { label: string; key?: string }[][];
}

const VIEWPORT: [string, string][] = [
  ["Use the tool", "Left button, Enter"],
  ["Paint the opposite", "Ctrl + left button"],
  ["Orbit", "Middle or Alt + drag, arrows"],
  ["Pan", "Right or Shift + drag"],
  ["Zoom", "Wheel, + and −"],
  ["Walk", "W A S D, Shift to run"],
  ["Cancel, or stop a job", "Escape"],
  ["Go to the menus", "F10"],
];

export function ShortcutsDialog({ menus, close }: { menus: MenuKeys[]; close: () => void }): JSX.Element {
  const keysOf = ({ groups }: MenuKeys): [string, string][] =>
    groups.flat().flatMap(({ label, key }) => (key ? [[label.replace("…", ""), key]] : []));
  const lists: [string, [string, string][]][] = [
    ["Viewport", VIEWPORT],
    ...menus.map((menu): [string, [string, string][]] => [menu.label, keysOf(menu)]),
  ];
  return (
    <Modal title="Pointer and keys" className="shortcuts" cancel={close}>
      <div className="lists">
        {lists.map(([title, keys]) => (
          <section key={title}>
            <h3>{title}</h3>
            {keys.map(([label, key]) => (
              <div key={label}>
                {label}
                <kbd>{key}</kbd>
              </div>
            ))}
          </section>
        ))}
      </div>
      <div className="actions">
        <button onClick={close}>Close</button>
      </div>
    </Modal>
  );
}
