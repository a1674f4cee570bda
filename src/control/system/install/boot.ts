// The changes to config.txt.
import fs from "node:fs";
import { quote } from "../../../rack/names.js";
import { withFile } from "../../files/io.js";
import {
  boardLines,
  findBootConfig,
  loadsOverlayOf,
  overlayLine,
  rivalOverlays,
  USUAL_BOOT_CONFIG,
  usesSerialPins,
  withBlock,
} from "../boot-config.js";
import type { Root } from "../root.js";
import { type Change, type Plan, put, remove } from "./changes.js";
import type { Choices } from "./choices.js";

const backupOf = (file: string): string => `${file}.before-golem`;

/** A file that cannot be read must not pass for an empty one. */
const readStrictly = (root: Root, file: string): string =>
  withFile(file, "read", () => fs.readFileSync(root.locate(file), "latin1"));

export function planBoot(root: Root, { board, hat }: Choices): Plan {
  const found = findBootConfig(root);
  const file = found ?? USUAL_BOOT_CONFIG;
  const text = found ? readStrictly(root, file) : "";
  const users = withBlock(text, [], file);
  const lines = [
    ...boardLines(board),
    ...(hat ? ["dtparam=audio=off"] : []),
    // The user's own line stands, as it may have parameters or name a variant.
    ...(hat && !loadsOverlayOf(users, hat) ? [overlayLine(root, file, hat)] : []),
  ];
  if (!found) {
    const note = `There is no ${file}. On a Raspberry Pi, mount the boot partition and install again, to add: `;
    return { changes: [], notes: lines.length > 0 ? [note + lines.join(" ")] : [] };
  }

  const edit = put(root, file, withBlock(text, lines, file), lines);
  const backup = edit.length > 0 && !root.has(backupOf(file)) ? put(root, backupOf(file), users) : [];
  const notes = (hat ? rivalOverlays(users, hat) : []).map(
    (overlay) => `${file} also loads ${quote(overlay)}, which is another HAT's. Take that line out.`,
  );
  if (usesSerialPins(board) && root.read(file.replace(/config\.txt$/, "cmdline.txt"))?.includes("console=serial0")) {
    notes.push('The board uses the serial pins. Free them with "sudo raspi-config nonint do_serial_cons 1".');
  }
  return { changes: [...backup, ...edit], notes };
}

/** Only the block goes, as the rest may have been edited since. The backup stays if it still differs. */
export function unplanBoot(root: Root): Change[] {
  const file = findBootConfig(root);
  if (!file) return [];
  const text = withBlock(readStrictly(root, file), [], file);
  return [...put(root, file, text), ...(root.read(backupOf(file)) === text ? remove(root, backupOf(file)) : [])];
}
