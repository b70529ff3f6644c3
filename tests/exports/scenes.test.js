// Exports, read back by other programs' libraries: usd-core and the Khronos validator.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, before, describe, it } from "node:test";

import validator from "gltf-validator";

import { BINARIES, Sandbox } from "../support/sandbox.js";

const PYTHON = process.env.ECOTONE_PYTHON ?? join(BINARIES, "../python/bin/python");
const NAMES = ["=cmd()", 'a"b,c', "../x"];

describe("the scenes", () => {
  const sandbox = new Sandbox();
  const { folder } = sandbox;
  const ecotone = (...words) => sandbox.ecotone(...words);
  const readUsd = (name) => JSON.parse(sandbox.run(PYTHON, resolve("tests/exports/read_usd.py"), name));
  const groundM = (x, y) => 400 + 0.3 * x + 0.002 * y * y;
  const isNear = (a, b, toleranceM = 0.005) => a.every((value, axis) => Math.abs(value - b[axis]) <= toleranceM);
  const plants = new Map();
  let hero;

  async function readGlb(name) {
    const bytes = readFileSync(join(folder, name));
    const { issues } = await validator.validateBytes(new Uint8Array(bytes));
    assert.deepEqual(
      issues.messages.filter(({ severity }) => severity < 2),
      [],
    );
    const file = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
    const vectors = (index) => {
      const { bufferView, count } = file.accessors[index];
      const start = 28 + bytes.readUInt32LE(12) + file.bufferViews[bufferView].byteOffset;
      return Array.from({ length: count }, (_, vertex) =>
        [0, 4, 8].map((axis) => bytes.readFloatLE(start + 12 * vertex + axis)),
      );
    };
    return { file, vectors };
  }

  before(() => {
    const row = (y) => Array.from({ length: 48 }, (_, x) => groundM(2 * x + 1, 2 * y + 1)).join(" ");
    writeFileSync(
      join(folder, "hill.asc"),
      `ncols 48\nnrows 32\ncellsize 2\n${Array.from({ length: 32 }, (_, y) => row(31 - y)).join("\n")}\n`,
    );
    ecotone(
      "new",
      "p",
      "--terrain",
      "hill.asc",
      "--species",
      "scots-pine,silver-birch,common-hazel",
      "--region",
      "0,0,48,64",
    );
    ecotone("export", "p", "species.json");
    const species = JSON.parse(readFileSync(join(folder, "species.json"))).map((original, index) => ({
      ...original,
      id: NAMES[index],
      name: NAMES[index],
    }));
    writeFileSync(join(folder, "species.json"), JSON.stringify(species));
    ecotone("species", "p", "--from", "species.json");
    ecotone("set", "p", "species=cmd,a-b-c,x", "seed_rain_per_ha=10");
    ecotone("grow", "p", "--years", "30");
    ecotone("export", "p", "plants.csv");
    for (const line of readFileSync(join(folder, "plants.csv"), "utf8").trim().split("\n").slice(1)) {
      const [id, , x, y, z, height, , , , , alive] = line.split(",");
      if (alive === "1") plants.set(id, { id, foot: [x, y, z].map(Number), height: Number(height) });
    }
    hero = [...plants.values()].find(({ height }) => height > 10);
    mkdirSync(join(folder, "out"));
  });
  after(() => sandbox.stop());

  it("are valid USD, with each plant upright in its place and at its height", () => {
    const before = readdirSync(folder);
    ecotone("export", "p", "out/my @ scene.usda", "--heroes", hero.id);
    const stage = readUsd("out/my @ scene.usda");
    assert.deepEqual([stage.faults, stage.unresolved, stage.up, stage.metres], [[], [], "Z", 1]);
    assert.ok(plants.size > 300 && stage.plants.length === plants.size - 1 && isNear(stage.heroes[0], hero.foot));
    for (const { id, foot, top } of stage.plants) {
      const listed = plants.get(id);
      assert.ok(isNear(foot, listed.foot) && isNear(foot.slice(0, 2), top, 0.02), id);
      assert.ok(listed.height < 5 || Math.abs((top[2] - foot[2]) / listed.height - 1) < 0.2, id);
    }
    const inland = stage.ground.filter(([x, y]) => x % 2 === 1 && y % 2 === 1);
    assert.ok(inland.length === 48 * 32 && inland.every(([x, y, z]) => Math.abs(z - groundM(x, y)) < 0.002));
    assert.deepEqual(new Set(stage.plants.map(({ name }) => name)), new Set(NAMES));
    assert.deepEqual(
      [readdirSync(folder), readdirSync(join(folder, "out"))],
      [before, ["my @ scene.usda", "my___scene_textures"]],
    );
  });

  it("have each plant once in their tiles, and refer to the artist's own USD", () => {
    writeFileSync(
      join(folder, "out/tree.usda"),
      '#usda 1.0\n(\ndefaultPrim = "Tree"\n)\ndef Xform "Tree" {\ndef Cube "cube" {\n}\n}\n',
    );
    ecotone("set", "p", "asset=x,1,./tree.usda");
    ecotone("export", "p", "out/tile.usda", "--tile-m", "64", "--lod", "1");
    const tiles = ["out/tile_x0_y0.usda", "out/tile_x1_y0.usda"].map(readUsd);
    assert.deepEqual(
      tiles.flatMap(({ faults, unresolved }) => [...faults, ...unresolved]),
      [],
    );
    assert.deepEqual(tiles.flatMap((tile) => tile.plants.map(({ id }) => id)).sort(), [...plants.keys()].sort());
    const replaced = tiles[0].plants.filter(({ name }) => name === "../x");
    assert.ok(
      replaced.length > 0 &&
        replaced.every(({ id, foot, top }) => Math.abs(top[2] - foot[2] - plants.get(id).height) < 0.01),
    );
  });

  it("are valid glTF, with the same places, and levels of detail", async () => {
    ecotone("export", "p", "out/scene.glb");
    const { file, vectors } = await readGlb("out/scene.glb");
    const [terrain, ...kinds] = file.scenes[0].nodes.map((index) => file.nodes[index]);
    const feet = kinds.flatMap((node) => vectors(node.extensions.EXT_mesh_gpu_instancing.attributes.TRANSLATION));
    assert.equal(feet.length, plants.size);
    assert.ok([...plants.values()].every(({ foot: [x, y, z] }) => feet.some((foot) => isNear(foot, [x, z, -y]))));
    const ground = vectors(file.meshes[terrain.mesh].primitives[0].attributes.POSITION);
    assert.ok(ground.every(([x, y, z]) => Math.abs(y - groundM(x, -z)) < 0.6));
    const triangles = (node) =>
      file.meshes[node.mesh].primitives.reduce((sum, { indices }) => sum + file.accessors[indices].count / 3, 0);
    const [fine, middle, coarse] = [
      kinds[0],
      ...kinds[0].extensions.MSFT_lod.ids.map((index) => file.nodes[index]),
    ].map(triangles);
    assert.ok(fine > 3 * middle && middle > coarse, `${fine}, ${middle}, ${coarse}`);
  });

  it("can be one plant, or none", async () => {
    ecotone("export", "p", "out/one.glb", "--plant", hero.id);
    const { file } = await readGlb("out/one.glb");
    const topM = Math.max(
      ...file.meshes[0].primitives.map(({ attributes }) => file.accessors[attributes.POSITION].max[1]),
    );
    assert.ok(Math.abs(topM / hero.height - 1) < 0.15);
    ecotone("new", "bare", "--preset", "bare");
    ecotone("export", "bare", "out/bare.glb", "--no-terrain");
    await readGlb("out/bare.glb");
    ecotone("export", "bare", "out/bare.usda");
    assert.deepEqual(readUsd("out/bare.usda").faults, []);
  });
});
