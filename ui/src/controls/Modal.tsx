import { type JSX, type ReactNode, useEffect, useRef } from "react";

import { Button } from "./buttons";
import { Notices } from "./Notices";

interface Props {
  title: string;
  className?: string;
  cancel: () => void;
  children: ReactNode;
}

export function Modal({ title, className, cancel, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className={className} data-over-viewport aria-label={title} onCancel={cancel}>
      <h2>{title}</h2>
      {children}
      <Notices />
    </dialog>
  );
}

interface Answer {
  label: string;
  hint: string;
  act: () => unknown;
}

/** The two buttons at the foot of a dialog. */
export function ConfirmOrCancel({
  confirm,
  cancel,
}: {
  confirm: Answer & { disabled?: boolean };
  cancel: Answer;
}): JSX.Element {
  return (
    <div className="actions">
      <Button id="confirm" className="primary" hint={confirm.hint} disabled={confirm.disabled} act={confirm.act}>
        {confirm.label}
      </Button>
      <Button id="cancel" hint={cancel.hint} act={cancel.act}>
        {cancel.label}
      </Button>
    </div>
  );
}
