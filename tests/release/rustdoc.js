// Rustdoc's JSON, with what a crate re-exports from its siblings written into it.
//
// cargo-semver-checks reads one crate at a time, and takes an item that has moved behind a re-export for a lost one.

/** The keys under which an item's id, or a list of them, stands. */
const ID_KEYS = new Set(["id", "items", "impls", "implementations", "fields", "variants", "tuple"]);
const OWN_CRATE = 0;

function shifted(value, offset, holdsIds = false) {
  if (typeof value === "number") return holdsIds ? value + offset : value;
  if (Array.isArray(value)) return value.map((entry) => shifted(entry, offset, holdsIds));
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [key, shifted(entry, offset, ID_KEYS.has(key))]),
  );
}

function nextId(...tables) {
  return tables.flatMap(Object.keys).reduce((largest, id) => Math.max(largest, Number(id)), 0) + 1;
}

/** Copies all of a sibling's items into a crate, under ids of their own. */
function absorb(crate, sibling) {
  const offset = nextId(crate.index, crate.paths);
  const crateOffset = nextId(crate.external_crates);
  const crateId = (id) => (id === OWN_CRATE ? id : id + crateOffset);
  for (const [id, external] of Object.entries(sibling.external_crates))
    crate.external_crates[crateId(Number(id))] = external;
  for (const [id, path] of Object.entries(sibling.paths)) {
    crate.paths[Number(id) + offset] = { ...path, crate_id: crateId(path.crate_id) };
  }
  for (const item of Object.values(sibling.index)) {
    crate.index[item.id + offset] = { ...shifted(item, offset), crate_id: crateId(item.crate_id), links: {} };
  }
}

/** `siblings` maps a crate's name to its JSON. */
export function withReexportsInlined(original, siblings) {
  const crate = structuredClone(original);
  const absorbed = new Set();
  const keyOf = ({ kind, path }) => `${kind} ${path.join("::")}`;
  const targetOf = (item) => crate.paths[item.inner.use?.id];
  const fromSiblings = () =>
    Object.values(crate.index).filter((item) => {
      const target = targetOf(item);
      return target && item.visibility === "public" && target.crate_id !== OWN_CRATE && siblings.has(target.path[0]);
    });
  // A sibling may re-export another in its turn.
  for (;;) {
    const name = fromSiblings()
      .map((item) => targetOf(item).path[0])
      .find((name) => !absorbed.has(name));
    if (name === undefined) break;
    absorb(crate, siblings.get(name));
    absorbed.add(name);
  }
  const own = Object.entries(crate.paths).filter(([, path]) => path.crate_id === OWN_CRATE);
  const ids = new Map(own.map(([id, path]) => [keyOf(path), Number(id)]));
  for (const item of fromSiblings()) item.inner.use.id = ids.get(keyOf(targetOf(item))) ?? item.inner.use.id;
  return crate;
}
