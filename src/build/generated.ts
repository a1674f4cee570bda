// The committed files that follow from the declarations. `npm run docs` writes them, and a test finds them stale.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { moduleLibrary } from "../engine/catalog.js";
import { packageFile } from "../paths.js";
import { formatJson } from "../rack/preset.js";
import { moduleReference } from "./reference.js";
import { presetSchema } from "./schema.js";

/** Their contents, by path. */
export function generatedFiles(): Record<string, string> {
  return {
    "docs/modules.md": moduleReference(moduleLibrary()),
    "presets/schema/preset.schema.json": `${formatJson(presetSchema(moduleLibrary()))}\n`,
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, content] of Object.entries(generatedFiles())) {
    fs.mkdirSync(path.dirname(packageFile(file)), { recursive: true });
    fs.writeFileSync(packageFile(file), content);
  }
}
