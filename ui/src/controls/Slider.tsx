import type { CSSProperties, JSX, KeyboardEvent } from "react";

import { clamp, roundTo } from "../numbers";
import { useLive } from "../state/live";
import { NumberBox, type NumberProps, Row } from "./fields";

export interface SliderProps extends Omit<NumberProps, "change"> {
  /** Gives small values more of the track. */
  isCurved?: boolean;
  /** Shows the value as text that cannot be typed. */
  format?: (value: number) => string;
  change: (value: number, gesture: number) => unknown;
}

const KEY_WAYS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

export function Slider({ id, isCurved, format, change, ...props }: SliderProps): JSX.Element {
  const { label, min, max, step } = props;
  const [value, slide] = useLive(props.value, change);
  const power = isCurved ? 3 : 1;
  const place = clamp((value - min) / (max - min), 0, 1) ** (1 / power);
  const valueAt = (share: number): number =>
    clamp(roundTo(min + (max - min) * clamp(share, 0, 1) ** power, step), min, max);

  // A key moves it by a hundredth of the track, and by one step at least.
  function onKey(event: KeyboardEvent): void {
    const way = KEY_WAYS[event.key];
    if (!way) return;
    event.preventDefault();
    const wanted = valueAt(place + way / 100);
    slide(Math.abs(wanted - value) > step / 2 ? wanted : clamp(roundTo(value + Math.sign(way) * step, step), min, max));
  }

  return (
    <Row {...props}>
      <input
        id={id}
        type="range"
        aria-label={label}
        aria-valuetext={format?.(value) ?? `${props.unit === "%" ? Math.round(100 * value) : value} ${props.unit}`}
        min={0}
        max={1}
        step="any"
        value={place}
        style={{ "--filled": `${100 * place}%` } as CSSProperties}
        onKeyDown={onKey}
        onChange={(event) => slide(valueAt(event.target.valueAsNumber))}
      />
      {format ? (
        <output className="number">{format(value)}</output>
      ) : (
        <NumberBox {...props} id={id && `${id}-value`} value={value} change={slide} />
      )}
    </Row>
  );
}
