// Bundles the browser panel into dist/panel, with the licences of the libraries that went into it.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

const CLIENT = "src/ui/panel/client";
const OUT = "dist/panel";

fs.rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["main.tsx", "index.html", "icon.svg", "listen/receiver.ts", "listen/worklet.ts"].map(
    (file) => `${CLIENT}/${file}`,
  ),
  entryNames: "[name]",
  outdir: OUT,
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2023",
  jsx: "automatic",
  legalComments: "none",
  banner: { js: "// The licences of the libraries in here are in licences.txt." },
  metafile: true,
  logLevel: "warning",
});

/** @param {string} folder */
function noticeOf(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

const folders = Object.keys(metafile.inputs).flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const notices = [...new Set(folders)].sort().map(noticeOf);
const heading = "The browser panel of Golem Rack contains these libraries.";
fs.writeFileSync(path.join(OUT, "licences.txt"), `${[heading, ...notices].join(`\n\n${"-".repeat(80)}\n`)}\n`);
