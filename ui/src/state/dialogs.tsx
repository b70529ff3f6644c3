// Dialogs as questions: each is opened by a call that resolves with the answer.

import type { JSX } from "react";
import { create } from "zustand";

import { Modal } from "../controls/Modal";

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
      setTimeout(() => focused instanceof HTMLElement && useDialogs.getState().open.every((dialog) => dialog.key < key) && focused.focus());
      resolve(answer);
    });
    useDialogs.setState(({ open }) => ({ open: [...open, { key, element }] }));
  });
}

/** Resolves with the id of the chosen answer, of which the first is the default, or with null for Cancel. */
export function question<Id extends string>(title: string, text: string, answers: [Id, string][]): Promise<Id | null> {
  return ask((answer) => (
    <Modal title={title} cancel={() => answer(null)}>
      <p>{text}</p>
      <div className="actions">
        {answers.map(([id, label], index) => (
          <button key={id} id={id} className={index === 0 ? "primary" : undefined} onClick={() => answer(id)}>
            {label}
          </button>
        ))}
        <button id="cancel" onClick={() => answer(null)}>
          Cancel
        </button>
      </div>
    </Modal>
  ));
}
