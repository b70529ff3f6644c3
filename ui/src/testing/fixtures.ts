import builtIn from "../../../presets/species.json";
import type { Species } from "../bindings";

/** A copy of a built-in species, with the defaults that Rust would fill in and that the tests need. */
export function speciesNamed(id: string): Species {
  const species = (builtIn as unknown as Species[]).find((other) => other.id === id);
  if (!species) throw new Error(`there is no built-in species ${id}`);
  const physiology = Object.assign({ stem_diameter_m: 0 }, species.physiology);
  return structuredClone({ ...species, physiology });
}

/** Work that ends when the test says so. */
export function deferred<Result>(): { promise: Promise<Result>; resolve: (result: Result) => void } {
  let resolve: (result: Result) => void = () => undefined;
  const promise = new Promise<Result>((settle) => (resolve = settle));
  return { promise, resolve };
}
