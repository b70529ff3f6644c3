import { type JSX, useRef, useState } from "react";

interface Props {
  id: string;
  label: string;
  hint: string;
  value: number;
  min: number;
  max: number;
  step: number;
  format: (value: number) => string;
  change: (value: number) => Promise<unknown>;
}

/** Follows the pointer at once, and has at most one change on its way, so that a drag never queues up. */
export function Slider({ id, label, hint, value, min, max, step, format, change }: Props): JSX.Element {
  const [dragged, setDragged] = useState<number | null>(null);
  const newest = useRef<number | null>(null);

  async function send(first: number): Promise<void> {
    const isSending = newest.current !== null;
    newest.current = first;
    setDragged(first);
    if (isSending) return;
    for (let sent: number | null = null; sent !== newest.current; ) {
      sent = newest.current;
      await change(sent);
    }
    newest.current = null;
    setDragged(null);
  }

  const shown = dragged ?? value;
  return (
    <label className="slider" title={hint}>
      <span>{label}</span>
      <output htmlFor={id}>{format(shown)}</output>
      <input id={id} type="range" {...{ min, max, step }} value={shown} onChange={(event) => void send(event.target.valueAsNumber)} />
    </label>
  );
}
