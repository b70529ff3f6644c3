import { expect, test } from "vitest";

import { adaptation } from "../climate/biomes";
import { speciesNamed } from "../testing/fixtures";
import { type Filter, type Listed, NO_FILTER, distinctSpecies, filtered, isCopyOf, kindOf } from "./filter";

const PINE = speciesNamed("scots-pine");
const LIBRARY: Listed[] = [
  { species: { ...PINE, name: "Föhre" }, source: "personal", looks_like: null },
  { species: PINE, source: "built-in", looks_like: null },
  { species: speciesNamed("saguaro"), source: "built-in", looks_like: null },
];

/** In a cool, moist climate. */
function shown(filter: Partial<Filter>): string[] {
  const entries = filtered(LIBRARY, { ...NO_FILTER, ...filter }, ({ climate }) => adaptation(climate, 6, 700));
  return entries.map(({ species }) => species.name);
}

test.each([
  ["norway-spruce", "Conifers"],
  ["european-beech", "Broadleaf trees"],
  ["bilberry", "Shrubs"],
  ["coconut-palm", "Palms and succulents"],
  ["saguaro", "Palms and succulents"],
  ["male-fern", "Grasses and ferns"],
  ["feather-grass", "Grasses and ferns"],
])("%s is among the %s", (id, kind) => {
  expect(kindOf(speciesNamed(id))).toBe(kind);
});

test("a search takes either name, without case or accents", () => {
  expect(shown({ text: " FOHRE " })).toEqual(["Föhre"]);
  expect(shown({ text: "pinus" })).toEqual(["Föhre", "Scots pine"]);
  expect(shown({ text: "(" })).toEqual([]);
});

test("the filters narrow one another", () => {
  expect(shown({})).toHaveLength(3);
  expect(shown({ source: "built-in" })).toEqual(["Scots pine", "Saguaro"]);
  expect(shown({ source: "built-in", thrives: true })).toEqual(["Scots pine"]);
  expect(shown({ kind: "Palms and succulents" })).toEqual(["Saguaro"]);
});

test("a copy may have another id and seed rain, but no other trait", () => {
  expect(isCopyOf(PINE, { ...PINE, id: "pine-2", seeding: { ...PINE.seeding, rain_weight: 7 } })).toBe(true);
  expect(isCopyOf(PINE, { ...PINE, height_m: 5 })).toBe(false);
});

test("of two species with one id, the artist's is exported", () => {
  expect(distinctSpecies(LIBRARY).map(({ name }) => name)).toEqual(["Föhre", "Saguaro"]);
});
