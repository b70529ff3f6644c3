// node tests/release/api.js COMMIT
//
// Holds the crates' public items against those of a release, with cargo-semver-checks. It fails if any is lost.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

import { withReexportsInlined } from "./rustdoc.js";

const ROOT = resolve(fileURLToPath(import.meta.url), "../../..");
const WORK = join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "api");
/** Rustdoc's JSON is not stable yet. */
const RUSTDOC = {
  CARGO_TARGET_DIR: WORK,
  RUSTC_BOOTSTRAP: "1",
  RUSTDOCFLAGS: "-Z unstable-options --output-format=json --document-private-items --document-hidden-items",
};

/** Writes the JSON of each library in a checkout, and returns the files by the crate's name. */
function documented(checkout, label) {
  const libraries = readdirSync(join(checkout, "src-tauri/crates")).filter((name) => name !== "cli");
  execFileSync("cargo", ["doc", "--quiet", "--no-deps", "--lib", ...libraries.map((name) => `-pecotone-${name}`)], {
    cwd: checkout,
    env: { ...process.env, ...RUSTDOC },
    stdio: "inherit",
  });
  const read = (name) => JSON.parse(readFileSync(join(WORK, "doc", `${name}.json`), "utf8"));
  const crates = new Map(libraries.map((name) => [`ecotone_${name}`, read(`ecotone_${name}`)]));
  rmSync(join(WORK, "doc"), { recursive: true });
  const files = new Map();
  for (const [name, crate] of crates) {
    files.set(name, join(WORK, `${label}-${name}.json`));
    writeFileSync(files.get(name), JSON.stringify(withReexportsInlined(crate, crates)));
  }
  return files;
}

const [commit] = process.argv.slice(2);
if (!commit) throw new Error("name the release's commit");
const release = join(WORK, "checkout");
rmSync(release, { recursive: true, force: true });
mkdirSync(release, { recursive: true });
execFileSync("git", ["archive", "--output", `${release}.tar`, commit], { cwd: ROOT });
// With the time of unpacking, Cargo cannot take one release's files for another's.
execFileSync("tar", ["-xmf", `${release}.tar`, "-C", release]);

const [released, present] = [documented(release, "released"), documented(ROOT, "present")];
for (const [name, baseline] of released) {
  console.error(name);
  const files = ["--baseline-rustdoc", baseline, "--current-rustdoc", present.get(name)];
  const { status } = spawnSync("cargo", ["semver-checks", "--release-type", "minor", ...files], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
