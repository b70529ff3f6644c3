import type { CSSProperties, JSX, KeyboardEvent } from "react";

import { useLive } from "../state/live";
import { NumberBox, type NumberProps, Row } from "./fields";
import { nudged, placeOn, valueOn } from "./track";

export interface SliderProps extends Omit<NumberProps, "change"> {
  /** Gives small values more of the track. */
  isCurved?: boolean;
  /** Shows the value as text that cannot be typed. */
  format?: (value: number) => string;
  change: (value: number, gesture: number) => unknown;
}

/** How far along the track each key moves it. */
const KEY_HUNDREDTHS: Record<string, number> = {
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
  const track = { min, max, step, isCurved };
  const place = placeOn(track, value);

  function onKey(event: KeyboardEvent): void {
    const hundredths = KEY_HUNDREDTHS[event.key];
    if (!hundredths) return;
    event.preventDefault();
    slide(nudged(track, value, hundredths));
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
        onChange={(event) => slide(valueOn(track, event.target.valueAsNumber))}
      />
      {format ? (
        <output className="number">{format(value)}</output>
      ) : (
        <NumberBox {...props} id={id && `${id}-value`} value={value} change={slide} />
      )}
    </Row>
  );
}
