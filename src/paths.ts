import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

// This file is src/paths.ts under the tests, and dist/src/paths.js everywhere else.
const above = fileURLToPath(new URL("..", import.meta.url));
const root = fs.existsSync(path.join(above, "package.json")) ? above : path.dirname(above);

/** A file that ships with the package. Workers start from `dist/`, since Node 20 cannot run TypeScript. */
export function packageFile(...parts: string[]): string {
  return path.join(root, ...parts);
}
