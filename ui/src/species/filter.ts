// Which species the library shows.

import type { LibraryEntry, Species } from "../bindings";
import { THRIVES } from "../climate/biomes";

export type Source = "all" | "built-in" | "personal";
export type Listed = LibraryEntry & { source: Source };

export const KINDS = ["Conifers", "Broadleaf trees", "Shrubs", "Palms and succulents", "Grasses and ferns"] as const;
export type Kind = (typeof KINDS)[number];

export interface Filter {
  text: string;
  source: Source;
  kind: Kind | null;
  thrives: boolean;
}

export const NO_FILTER: Filter = { text: "", source: "all", kind: null, thrives: false };

/** Lower plants are listed as shrubs. Conifers count from less, so that small pines are found among them. */
const MIN_CONIFER_M = 3;
const MIN_TREE_M = 7;

export function kindOf({ height_m, physiology, appearance: { foliage } }: Species): Kind {
  if (foliage.shape === "blades" || foliage.shape === "fern") return "Grasses and ferns";
  if (
    foliage.shape === "frond" ||
    foliage.shape === "sword" ||
    (physiology.stem_diameter_m > 0 && foliage.fullness === 0)
  )
    return "Palms and succulents";
  if (foliage.shape.startsWith("needle") && height_m >= MIN_CONIFER_M) return "Conifers";
  return height_m < MIN_TREE_M ? "Shrubs" : "Broadleaf trees";
}

/** Without case or accents. */
function searchable(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** `adaptationOf` says how well the project's climate suits a species. */
export function filtered(entries: Listed[], filter: Filter, adaptationOf: (species: Species) => number): Listed[] {
  return entries.filter(
    ({ species, source }) =>
      searchable(`${species.name} ${species.scientific_name}`).includes(searchable(filter.text.trim())) &&
      [source, "all"].includes(filter.source) &&
      [kindOf(species), null].includes(filter.kind) &&
      (!filter.thrives || adaptationOf(species) >= THRIVES),
  );
}

/** Whether one is a copy of the other. A project may give its copy another id and another weight in the seed rain. */
export function isCopyOf(one: Species, other: Species): boolean {
  const comparable = (species: Species): string =>
    JSON.stringify({ ...species, id: "", seeding: { ...species.seeding, rain_weight: 0 } });
  return comparable(one) === comparable(other);
}

/** The first species of each id, since a file can hold an id only once. */
export function distinctSpecies(entries: LibraryEntry[]): Species[] {
  const all = entries.map((entry) => entry.species);
  return all.filter(({ id }, index) => all.findIndex((other) => other.id === id) === index);
}
