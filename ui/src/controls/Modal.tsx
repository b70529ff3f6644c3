import { type JSX, type ReactNode, useEffect, useRef } from "react";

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
