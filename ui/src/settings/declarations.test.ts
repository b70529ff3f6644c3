import { expect, test } from "vitest";

import { SETTINGS } from "../bindings";
import { boundsOf, declarationOf, declarationsIn } from "./declarations";

test("a section has its settings in the order of their declaration", () => {
  expect(declarationsIn("light").map(({ name }) => name)).toEqual(["day_of_year", "hour"]);
});

test("a control covers its span, or else its setting's whole range", () => {
  expect(boundsOf(declarationOf("seed_rain_per_ha"))).toEqual([0, 100]);
  expect(boundsOf(declarationOf("humidity"))).toEqual([0, 1]);
  expect(boundsOf(declarationOf("seed"))).toEqual([0, Number.MAX_SAFE_INTEGER]);
});

test("no control reaches a value that would be refused, and each suits its setting's type", () => {
  const widgets = { boolean: ["checkbox"], choice: ["buttons", "menu"] };
  for (const declaration of SETTINGS.filter(({ control }) => control)) {
    const [[min, max], [low, high]] = [boundsOf(declaration), declaration.range ?? [0, Infinity]];
    expect(low <= min && min < max && max <= high, declaration.name).toBe(true);
    expect(widgets[declaration.type] ?? ["slider", "curved_slider", "number_box"]).toContain(
      declaration.control.widget,
    );
  }
});
