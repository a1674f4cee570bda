import path from "node:path";
import { saveFile } from "../control/files/versions.js";
import { placeIn } from "../control/transfer/protocol.js";
import { SshLink, type SshOptions } from "../control/transfer/ssh.js";
import { printable } from "../rack/names.js";
import { warn } from "./output.js";

/** Copies a box's files into a folder that is laid out as a home. Nothing there is deleted. */
export async function pull(host: string, folder: string, options: SshOptions): Promise<void> {
  const link = new SshLink(host, options);
  let [all, changed] = [0, 0];
  try {
    await link.ask({ do: "pull" }, ({ file, warning }) => {
      if (warning !== undefined) {
        warn(`Left out ${printable(warning)}`);
        process.exitCode = 1;
      }
      if (!file) return;
      all++;
      if (!saveFile(placeIn(path.resolve(folder), file.path), Buffer.from(file.content, "base64"))) return;
      changed++;
      console.log(file.path);
    });
  } finally {
    link.close();
  }
  console.log(`Backed up ${all} ${all === 1 ? "file" : "files"} in ${printable(folder)}; ${changed} new or changed.`);
}
