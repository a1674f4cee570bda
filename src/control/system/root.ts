import fs from "node:fs";
import path from "node:path";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";

/** As many as Linux follows. */
const MOST_LINKS = 40;

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** A system's files: this machine's, or those of a folder that stands for "/", such as a mounted SD card. */
export class Root {
  readonly folder: string;

  constructor(folder = "/") {
    this.folder = path.resolve(folder);
  }

  get isThisMachine(): boolean {
    return this.folder === path.resolve("/");
  }

  /** Where a file really is. Links are followed as that system would follow them, so none leads out of the folder. */
  locate(file: string): string {
    const ahead = file.split("/");
    let reached = "/";
    for (let links = 0; ahead.length > 0; ) {
      const next = path.posix.join(reached, ahead.shift() ?? "");
      const target = attempt(() => fs.readlinkSync(path.join(this.folder, next)));
      if (target === undefined) reached = next;
      else if (++links > MOST_LINKS) throw new UserError(`${printable(file)}: Its links go round in a circle.`);
      else {
        ahead.unshift(...target.split("/"));
        if (target.startsWith("/")) reached = "/";
      }
    }
    return path.join(this.folder, reached);
  }

  /** As `locate`, but a file that is itself a link is not followed. */
  locateEntry(file: string): string {
    return path.join(this.locate(path.posix.dirname(file)), path.posix.basename(file));
  }

  stat(file: string): fs.Stats | undefined {
    return attempt(() => fs.statSync(this.locate(file)));
  }

  has(file: string): boolean {
    return this.stat(file) !== undefined;
  }

  /** Whether anything has that name, even a link to nowhere. */
  hasEntry(file: string): boolean {
    return attempt(() => fs.lstatSync(this.locateEntry(file))) !== undefined;
  }

  linkTarget(file: string): string | undefined {
    return attempt(() => fs.readlinkSync(this.locateEntry(file)));
  }

  /** One character a byte, so that a file in any encoding is written back as it was. */
  read(file: string): string | undefined {
    return attempt(() => fs.readFileSync(this.locate(file), "latin1"));
  }

  /** The paths of what is in a folder, of those whose names match. */
  list(folder: string, names = /./): string[] {
    const found = attempt(() => fs.readdirSync(this.locate(folder))) ?? [];
    return found.filter((name) => names.test(name)).map((name) => path.posix.join(folder, name));
  }
}
