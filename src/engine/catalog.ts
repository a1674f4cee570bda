import fs from "node:fs";
import { packageFile } from "../paths.js";
import type { Library } from "../rack/library.js";

let library: Library | undefined;

/** Every module's declarations, as the build recorded them, in the order of the registry. */
export function moduleLibrary(): Library {
  library ??= JSON.parse(fs.readFileSync(packageFile("dist", "catalog.json"), "utf8")) as Library;
  return library;
}
