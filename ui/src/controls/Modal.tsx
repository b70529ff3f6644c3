import { type JSX, type ReactNode, useEffect, useRef } from "react";

interface Props {
  title: string;
  cancel: () => void;
  children: ReactNode;
}

export function Modal({ title, cancel, children }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} data-over-viewport aria-label={title} onCancel={cancel}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}
