// Dialogs as questions: each is opened by a call that resolves with the answer.

import type { JSX } from "react";
import { create } from "zustand";

interface Dialog {
  key: number;
  element: JSX.Element;
}

/** The last one is on top. */
export const useDialogs = create<{ open: Dialog[] }>(() => ({ open: [] }));
let opened = 0;

export function ask<Answer>(render: (answer: (answer: Answer) => void) => JSX.Element): Promise<Answer> {
  const [key, focused] = [++opened, document.activeElement];
  return new Promise((resolve) => {
    const element = render((answer) => {
      useDialogs.setState(({ open }) => ({ open: open.filter((dialog) => dialog.key !== key) }));
      setTimeout(
        () =>
          focused instanceof HTMLElement &&
          useDialogs.getState().open.every((dialog) => dialog.key < key) &&
          focused.focus(),
      );
      resolve(answer);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { key, element }] }));
  });
}
