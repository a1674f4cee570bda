// The box's half of a pull.
import fs from "node:fs";
import path from "node:path";
import { printable } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { fileError, JSON_EXTENSION } from "../files/io.js";
import { readSmallFile } from "../files/named-files.js";
import { type Answer, isPlainPath } from "./protocol.js";

const LARGEST_KILOBYTES = 64 * 1024;

/** Links to folders are not followed, as they may loop. */
function* filesBelow(home: string, folder: string, deep: boolean): Generator<string> {
  const place = path.join(home, folder);
  for (const entry of fs.existsSync(place) ? fs.readdirSync(place, { withFileTypes: true }) : []) {
    const relative = path.posix.join(folder, entry.name);
    if (entry.name.startsWith(".")) continue;
    if (!entry.isDirectory()) yield relative;
    else if (deep) yield* filesBelow(home, relative, deep);
  }
}

/** All that the user has made: presets and their files, boards, settings, calibration and the last rack. */
export function* backUp(home: string): Generator<Answer> {
  if (!fs.existsSync(home)) refuse(`${printable(home)}: The box has no such folder. Name its home with --remote-home.`);
  const files = [
    ...filesBelow(home, "presets", true),
    ...filesBelow(home, "boards", true),
    ...[...filesBelow(home, "", false)].filter((file) => JSON_EXTENSION.test(file)),
    ...[...filesBelow(home, "state", false)].filter((file) => file === "state/last-rack.json"),
  ];
  for (const file of files) {
    try {
      if (!isPlainPath(file)) refuse("Its name has a backslash or a control code in it.");
      const content = Buffer.from(readSmallFile(path.join(home, file), LARGEST_KILOBYTES)).toString("base64");
      yield { file: { path: file, content } };
    } catch (error) {
      const { message } = fileError(error, file, "read");
      yield { warning: message.startsWith(printable(file)) ? message : `${printable(file)}: ${message}` };
    }
  }
}
