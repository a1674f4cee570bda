// Installs and builds whatever is missing or stale. It is plain JavaScript because it runs before anything is built.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

/**
 * Runs a program, and ends the build if it fails.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  const shell = command === "npm" && process.platform === "win32";
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2], shell });
  if (error) console.error(`Cannot run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string[]} args */
const node = (...args) => run(process.execPath, args);

/**
 * A digest of the names and contents of the given files and folders.
 * @param {string[]} sources
 */
function digest(sources) {
  const hash = createHash("sha1");
  /** @param {string} entry */
  const visit = (entry) => {
    if (fs.statSync(entry).isFile()) hash.update(entry).update(fs.readFileSync(entry));
    else for (const name of fs.readdirSync(entry).sort()) visit(path.join(entry, name));
  };
  sources.filter(fs.existsSync).forEach(visit);
  return hash.digest("hex");
}

/**
 * Calls `make` unless `product` exists and was made from these very sources.
 * @param {string} name
 * @param {{ sources: string[], product: string, make: () => void }} step
 */
function build(name, { sources, product, make }) {
  const stamp = path.join("dist", `.${name}.stamp`);
  const wanted = digest(sources);
  if (fs.existsSync(product) && fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === wanted) return;
  console.error(`Building ${name}...`);
  fs.rmSync(stamp, { force: true });
  make();
  fs.writeFileSync(stamp, wanted);
}

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const required = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
if (!required.every((name) => fs.existsSync(path.join("node_modules", name)))) {
  // Under "npm install --global" of a git URL, npm's own flags are inherited, and would send these elsewhere.
  run("npm", ["install", "--include=dev", "--global=false", "--prefix=."]);
}

build("program", {
  sources: ["src", "hw", "tsconfig.json"],
  product: manifest.bin.golem,
  make() {
    node("node_modules/typescript/bin/tsc");
    node("src/build/bundle.mjs");
    fs.chmodSync(manifest.bin.golem, 0o755);
  },
});

build("panel", {
  sources: ["src/ui/panel", "src/ui/common", "src/rack", "src/build/bundle-panel.mjs", "package-lock.json"],
  product: "dist/panel/main.js",
  make: () => node("src/build/bundle-panel.mjs"),
});

const TRANSFORM = "./src/build/reshape-loops.mjs";

build("dsp", {
  sources: ["modules", TRANSFORM],
  product: "dist/golem.wasm",
  make: () =>
    node("node_modules/assemblyscript/bin/asc.js", "--config", "modules/asconfig.json", "--transform", TRANSFORM),
});

const machine = `${process.version}-${process.platform}-${process.arch}`;

// It only saves time at start-up, so a Node that cannot make it does without, and is not asked again.
build(`code-${machine}`, {
  sources: ["dist/golem.wasm", "src/engine/machine-code.ts", "src/engine/dsp.ts"],
  product: "dist/golem.wasm",
  make: () => void spawnSync(process.execPath, ["dist/src/build/precompile.js"]),
});

build("catalog", {
  sources: ["dist/golem.wasm", "src/engine/declarations.ts", "src/engine/dsp.ts"],
  product: "dist/catalog.json",
  make: () => node("dist/src/build/catalog.js"),
});
