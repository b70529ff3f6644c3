// The document as the page sees it. Rust owns it; the page only asks and is told.

import { useCallback, useEffect, useState } from "react";

import * as backend from "./backend";
import type { Command, Done, Setting, Status } from "./bindings";

export interface Notice {
  text: string;
  isError: boolean;
}

export interface Studio {
  status: Status | null;
  display: string;
  /** What a long command is doing. */
  busy: string | null;
  notices: Notice[];
  dismiss: (notice: Notice) => void;
  /** A refusal becomes a notice, and resolves with null. */
  run: (command: Command, busy?: string) => Promise<Done | null>;
  set: (setting: Setting) => Promise<Done | null>;
}

const MAX_NOTICES = 4;

export function useStudio(): Studio {
  const [status, setStatus] = useState<Status | null>(null);
  const [display, setDisplay] = useState("");
  const [busy, setBusy] = useState<string | null>(null);
  const [notices, setNotices] = useState<Notice[]>([]);

  const notify = useCallback((text: string, isError: boolean) => {
    setNotices((shown) => [...shown.filter((notice) => notice.text !== text), { text, isError }].slice(-MAX_NOTICES));
  }, []);

  useEffect(() => {
    void backend.connect({ status: setStatus, display: setDisplay, warning: (text) => notify(text, true) });
  }, [notify]);

  const run = useCallback(
    async (command: Command, doing?: string) => {
      if (doing) setBusy(doing);
      try {
        const done = await backend.command(command);
        for (const warning of done.warnings) notify(warning, false);
        return done;
      } catch (refusal) {
        notify(String(refusal), true);
        return null;
      } finally {
        if (doing) setBusy(null);
      }
    },
    [notify],
  );

  return {
    status,
    display,
    busy,
    notices,
    dismiss: (notice) => setNotices((shown) => shown.filter((other) => other !== notice)),
    run,
    set: (setting) => run({ type: "edit", edit: { type: "set", settings: [setting] } }),
  };
}
