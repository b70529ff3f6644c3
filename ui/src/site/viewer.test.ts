import { beforeEach, expect, test } from "vitest";

import type { FieldInfo, FieldView } from "../bindings";
import { changeLayer, fieldDrapes, showField, useViewer } from "./viewer";

const field = (name: string): FieldInfo => ({ name, group: "water" }) as FieldInfo;
const view = (name: string): FieldView => ({ name, statistics: { range: [0, 80] } }) as FieldView;
const shown = (): string[] => useViewer.getState().layers.map((layer) => layer.field.name);
const ranges = (): unknown[] => fieldDrapes(useViewer.getState()).map(({ range }) => range);

beforeEach(() => {
  useViewer.setState(useViewer.getInitialState());
  showField(0, field("rain"));
});

test("the upper field lets the lower show through, stays when that changes, and goes with it", () => {
  showField(1, field("snow"));
  expect(useViewer.getState().layers.map(({ opacity }) => opacity)).toEqual([1, 0.5]);
  showField(0, field("runoff"));
  expect(shown()).toEqual(["runoff", "snow"]);
  showField(0, undefined);
  expect(shown()).toEqual([]);
});

test("a field is not draped with the range of the one before it", () => {
  useViewer.setState({ views: [view("rain")] });
  expect(ranges()).toEqual([[0, 80]]);
  showField(0, field("snow"));
  expect(ranges()).toEqual([]);
});

test("a scale that is kept overrules the field's", () => {
  useViewer.setState({ views: [view("rain")] });
  changeLayer(0, { range: [10, 20] });
  expect(ranges()).toEqual([[10, 20]]);
});
