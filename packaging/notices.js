// Prints the licences of the crates and npm packages that are built into the binaries, each text once.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const ask = (program, ...args) => execFileSync(program, args, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28 });

const host = /^host: (.*)$/m.exec(ask("rustc", "-vV"))[1];
const { packages } = JSON.parse(
  ask("cargo", "metadata", "--locked", "--format-version=1", `--filter-platform=${host}`),
);
const crates = packages.filter(({ source }) => source).map((own) => ({ ...own, folder: dirname(own.manifest_path) }));
const locked = Object.entries(JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")).packages);
const modules = locked
  .filter(([path, own]) => path && !own.dev && !own.optional)
  .map(([path, own]) => ({ ...own, name: path.split("node_modules/").at(-1), folder: join(root, path) }));

const holders = new Map();
for (const { name, version, license, folder } of [...crates, ...modules]) {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  for (const text of texts.length > 0 ? texts : ["These come with no text of their licence."]) {
    holders.set(text, [...(holders.get(text) ?? []), `${name} ${version} (${license})`]);
  }
}
for (const [text, names] of holders) console.log(`${"=".repeat(80)}\n${names.join("\n")}\n\n${text}\n`);
