// Node takes about a millisecond to load each file, and a Pi ten, so what runs at start-up is joined into fewer.
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";

/** As deep as dist/src, which src/paths.ts counts on. */
const FOLDER = "dist/bundle";
const ENTRIES = { main: "dist/src/cli/main.js", "audio-worker": "dist/src/engine/audio/worker.js" };

fs.rmSync(FOLDER, { recursive: true, force: true });
for (const [name, entry] of Object.entries(ENTRIES)) {
  buildSync({
    entryPoints: { [name]: entry },
    outdir: FOLDER,
    bundle: true,
    // A command's code is still loaded only when it is run.
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "warning",
  });
  const bundle = path.posix.relative(path.posix.dirname(entry), `${FOLDER}/${name}.js`);
  fs.writeFileSync(entry, `#!/usr/bin/env node\nimport "${bundle}";\n`);
}
