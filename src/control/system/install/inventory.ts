// The files that the program needs in order to run, wherever npm or git has put them.
import fs from "node:fs";
import path from "node:path";
import { printable } from "../../../rack/names.js";
import { UserError } from "../../../rack/problems.js";

interface Manifest {
  readonly files?: readonly string[];
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
  readonly peerDependenciesMeta?: Record<string, { readonly optional?: boolean }>;
}

const manifestOf = (folder: string): Manifest => JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));

/** Links are left out: in a package they are what a compiler left behind, and lead out of it. */
export function filesUnder(folder: string, under = "", skipped = ""): string[] {
  const stats = fs.lstatSync(path.join(folder, under), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.isFile() ? [under] : [];
  const names = fs.readdirSync(path.join(folder, under)).filter((name) => name !== skipped);
  return names.flatMap((name) => filesUnder(folder, path.join(under, name), skipped));
}

/** What `npm pack` would take. An entry of "files" is a path, or ends like "/*.json". */
function shippedFiles(folder: string): string[] {
  return ["package.json", "LICENSE", "README.md", ...(manifestOf(folder).files ?? [])].flatMap((entry) => {
    const [under = "", ending = ""] = entry.split("/*");
    return filesUnder(folder, under).filter((file) => file.endsWith(ending));
  });
}

/** The folders in which Node looks for a package, nearest first. */
function candidates(from: string, name: string): string[] {
  const above = path.dirname(from);
  return [path.join(from, "node_modules", name), ...(above === from ? [] : candidates(above, name))];
}

/** The folder of each package that is needed, by its place in a copy. One is nested only where two versions meet. */
function layOut(top: string): Map<string, string> {
  const placed = new Map([[".", top]]);
  for (const [place, folder] of placed) {
    const { dependencies = {}, optionalDependencies = {}, peerDependencies = {}, ...manifest } = manifestOf(folder);
    // An optional peer is there only if something else has asked for it, as the build does for the compiler.
    const peers = Object.keys(peerDependencies).filter((name) => !manifest.peerDependenciesMeta?.[name]?.optional);
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
      const found = candidates(folder, name).find((each) => fs.existsSync(path.join(each, "package.json")));
      if (!found) {
        if (!(name in dependencies) || name in optionalDependencies) continue;
        throw new UserError(`${printable(top)}: The package "${name}" is missing. Run "npm ci" there, and try again.`);
      }
      const source = fs.realpathSync(found);
      const seen = candidates(place, name).find((each) => placed.has(each));
      if (seen === undefined) placed.set(path.join("node_modules", name), source);
      else if (placed.get(seen) !== source) placed.set(path.join(place, "node_modules", name), source);
    }
  }
  return placed;
}

/** Each file's source, by its path in a copy. The tools for building and testing are not among them. */
export function takeInventory(packageFolder: string): Map<string, string> {
  return new Map(
    [...layOut(fs.realpathSync(packageFolder))].flatMap(([place, folder]) => {
      const files = place === "." ? shippedFiles(folder) : filesUnder(folder, "", "node_modules");
      return files.map((file) => [path.join(place, file), path.join(folder, file)] as const);
    }),
  );
}
