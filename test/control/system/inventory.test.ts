import path from "node:path";
import { expect, it } from "vitest";
import { takeInventory } from "../../../src/control/system/install/inventory.js";
import { scratchFolder } from "../../support/rack.js";
import { fill } from "./fakes.js";

function inventory(manifests: Record<string, object>, files = {}) {
  const entries = Object.entries(manifests).map(([at, manifest]) => [`${at}/package.json`, JSON.stringify(manifest)]);
  const folder = fill(scratchFolder(), { ...Object.fromEntries(entries), ...files });
  return takeInventory(path.join(folder, Object.keys(manifests)[0]));
}

it("takes from a clone what ships and what that needs, and none of its tools", () => {
  const top = {
    files: ["dist", "boards/*.json"],
    dependencies: { a: "1" },
    optionalDependencies: { unbuilt: "1" },
    devDependencies: { tool: "1" },
  };
  const files = { "dist/main.js": "", "boards/sim.json": "", "boards/board.ts": "", "src/main.ts": "" };
  const a = { peerDependencies: { tool: "1" }, peerDependenciesMeta: { tool: { optional: true } } };
  expect([...inventory({ ".": top, "node_modules/a": a, "node_modules/tool": {} }, files).keys()].sort()).toEqual([
    "boards/sim.json",
    "dist/main.js",
    "node_modules/a/package.json",
    "package.json",
  ]);
});

it("finds packages that npm has hoisted, and keeps two versions of one apart", () => {
  const files = inventory({
    "node_modules/golem": { dependencies: { a: "1", b: "2" } },
    "node_modules/golem/node_modules/b": {},
    "node_modules/a": { dependencies: { b: "1" } },
    "node_modules/b": { dependencies: { a: "1" } },
  });
  expect(files.size).toBe(4);
  expect(files.get("node_modules/b/package.json")).toContain("golem/node_modules/b/");
  expect(files.get("node_modules/a/node_modules/b/package.json")).not.toContain("golem/node_modules/b/");
});

it("refuses a clone whose packages are not installed", () => {
  expect(() => inventory({ ".": { dependencies: { absent: "1" } } })).toThrow(/"absent" is missing. Run "npm ci"/);
});
