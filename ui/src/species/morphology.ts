// How a species' twigs and trunk are modelled, and the shape of the tables that give each value a control.

import type { Colour } from "../bindings";

/** Its label, unit, least and greatest value, step, and tooltip. */
export type NumberControl = [string, string, number, number, number, string];

export interface ChoiceControl<Value extends string = string> {
  label: string;
  hint: string;
  options: Record<Value, string>;
}

/** For a colour or a switch. */
export interface PlainControl {
  label: string;
  hint: string;
}

type ControlFor<Value> = [Value] extends [number]
  ? NumberControl
  : [Value] extends [string]
    ? Colour extends Value
      ? PlainControl
      : ChoiceControl<Value>
    : PlainControl;

/** A part that gains a value in Rust does not compile until that has a control. */
export type Controls<Part> = { [Key in keyof Part]-?: ControlFor<Part[Key]> };

/** A record written by hand may leave values out, and `whole` has those. */
export function completed<Whole>(own: unknown, whole: Whole): Whole {
  if (own === undefined) return whole;
  if (typeof whole !== "object" || whole === null) return own as Whole;
  const parts = Object.entries(whole as Record<string, unknown>).map(([key, part]) => [
    key,
    completed((own as Record<string, unknown>)[key], part),
  ]);
  return Object.fromEntries(parts) as Whole;
}
