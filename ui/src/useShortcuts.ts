import { useEffect, useEffectEvent } from "react";

/** Keys are written as `ctrl+shift+s`, where `ctrl` stands for Command too. */
export function useShortcuts(shortcuts: Record<string, () => unknown>): void {
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (document.querySelector("dialog[open]") || event.altKey) return;
    // Space belongs to a button that the keyboard has reached.
    if (event.key === " " && document.activeElement?.matches("button:focus-visible")) return;
    const modifiers = `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.shiftKey ? "shift+" : ""}`;
    const action = shortcuts[modifiers + event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    if (!event.repeat) action();
  });
  useEffect(() => {
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, []);
}
