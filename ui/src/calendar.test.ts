import { expect, test } from "vitest";

import { shareOfYear, withSpan } from "./calendar";

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])("month %d comes back from its middle day", (number) => {
  expect(withSpan(withSpan({ span: "month", number }, "day"), "month")).toEqual({ span: "month", number });
});

test("the year narrows to June, and a day widens to its month", () => {
  expect(withSpan({ span: "year" }, "month")).toEqual({ span: "month", number: 6 });
  expect(withSpan({ span: "day", number: 32 }, "month")).toEqual({ span: "month", number: 2 });
  expect(withSpan({ span: "day", number: 32 }, "year")).toEqual({ span: "year" });
});

test("a day or a month is marked at its middle", () => {
  expect(shareOfYear({ span: "day", number: 183 })).toBe(0.5);
  expect(shareOfYear({ span: "month", number: 1 })).toBe(1 / 24);
  expect(shareOfYear({ span: "year" })).toBeNull();
});
