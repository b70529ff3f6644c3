const ALIASES: Record<string, string> = { "ctrl+y": "ctrl+shift+z", backspace: "delete", " ": "space" };

/** A key press as the menus name it, in lower case, such as `ctrl+shift+s`. Ctrl stands for Command too. */
export function shortcutOf(event: Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "altKey" | "shiftKey">): string {
  // AltGr, which some layouts need for brackets, can come as Ctrl and Alt.
  const hasCtrl = (event.ctrlKey || event.metaKey) && !event.altKey;
  const pressed = `${hasCtrl ? "ctrl+" : ""}${hasCtrl && event.shiftKey ? "shift+" : ""}${event.key.toLowerCase()}`;
  return ALIASES[pressed] ?? pressed;
}
