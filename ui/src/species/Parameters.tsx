import type { JSX } from "react";

import type { Species } from "../bindings";
import { Slider } from "../controls/Slider";
import { changeDraft } from "./editing";

type NumberKey<Part> = { [Key in keyof Part]-?: Part[Key] extends number ? Key : never }[keyof Part] & string;

/** A key, its label, unit, least and greatest value, step, and tooltip. */
export type Parameter<Part> = [NumberKey<Part>, string, string, number, number, number, string];

/** A slider with more steps than this is curved, or its small values could not be reached. */
const MAX_EVEN_STEPS = 600;

export function isCurvedTrack(min: number, max: number, step: number): boolean {
  return min >= 0 && (max - min) / step > MAX_EVEN_STEPS;
}

interface Props<Part> {
  species: Species;
  /** Sets the controls' ids apart where a species has several such parts. */
  prefix?: string;
  part: (species: Species) => Part | undefined;
  parameters: Parameter<Part>[];
}

/** A slider for each of some numbers in one part of the draft. */
export function Parameters<Part extends object>({ species, prefix = "", part, parameters }: Props<Part>): JSX.Element {
  return (
    <>
      {parameters.map(([key, label, unit, min, max, step, hint]) => (
        <Slider
          key={key}
          id={prefix + key}
          {...{ label, unit, min, max, step, hint }}
          isCurved={isCurvedTrack(min, max, step)}
          value={Number(part(species)?.[key])}
          change={(value) => changeDraft((draft) => Object.assign(part(draft) ?? {}, { [key]: value }))}
        />
      ))}
    </>
  );
}
