import type { JSX, KeyboardEvent, ReactNode } from "react";

import type { Choice } from "./buttons";

interface Props<Value> {
  /** Each tab's id is this and its value. */
  id: string;
  tabs: Choice<Value>[];
  value: Value;
  change: (value: Value) => void;
  children: ReactNode;
}

export function Tabs<Value extends string>({ id, tabs, value, change, children }: Props<Value>): JSX.Element {
  function onKeyDown(event: KeyboardEvent): void {
    const direction = Number(event.key === "ArrowRight") - Number(event.key === "ArrowLeft");
    const next = tabs.at((tabs.findIndex(([tab]) => tab === value) + direction) % tabs.length);
    if (direction === 0 || !next) return;
    change(next[0]);
    document.getElementById(`${id}-${next[0]}`)?.focus();
  }
  return (
    <>
      <div className="tabs" role="tablist" onKeyDown={onKeyDown}>
        {tabs.map(([tab, label, hint]) => (
          <button
            key={tab}
            id={`${id}-${tab}`}
            role="tab"
            aria-selected={tab === value}
            tabIndex={tab === value ? 0 : -1}
            title={hint}
            onClick={() => change(tab)}
          >
            {label}
          </button>
        ))}
      </div>
      <div key={value} className="scroller" role="tabpanel" aria-labelledby={`${id}-${value}`}>
        {children}
      </div>
    </>
  );
}
