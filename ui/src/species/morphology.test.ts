import { expect, it } from "vitest";

import { completed } from "./morphology";

it("keeps a record's own values, even a zero, and fills in the rest", () => {
  const whole = { twig: { leaf: { kind: "simple", fold_deg: 14 } }, trunk: { moss_share: 0.5 } };
  expect(completed(undefined, whole)).toEqual(whole);
  expect(completed({ twig: { leaf: { fold_deg: 0 } } }, whole)).toEqual({
    twig: { leaf: { kind: "simple", fold_deg: 0 } },
    trunk: { moss_share: 0.5 },
  });
});
