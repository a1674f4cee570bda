import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { resolveHome } from "../control/files/home.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import { pack } from "../control/transfer/parcel.js";
import { SshLink, type SshOptions } from "../control/transfer/ssh.js";
import { UserError } from "../rack/problems.js";
import type { HomeOption } from "./options.js";
import { warn } from "./output.js";

export interface PushOptions extends HomeOption, SshOptions {
  play?: boolean;
  watch?: boolean;
}

const POLL_MS = 100;

function stampOf(file: string): string {
  try {
    const { ino, size, ctimeMs } = fs.statSync(file);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return "gone";
  }
}

/** Resolves once one of the files has changed and then been still. Polling outlasts any editor's way of saving. */
async function changed(stamps: ReadonlyMap<string, string>): Promise<void> {
  const sent = [...stamps.values()].join();
  for (let before = sent; ; ) {
    await sleep(POLL_MS);
    const now = [...stamps.keys()].map(stampOf).join();
    if (now !== sent && now === before) return;
    before = now;
  }
}

export async function push(name: string, host: string, options: PushOptions): Promise<void> {
  const home = resolveHome(options.home);
  const store = new PresetStore(home, readSettings(home).limits);
  const file = store.locate(name, ".");
  const link = new SshLink(host, options);
  const stamps = new Map<string, string>();
  const note = (source: string): void => void stamps.set(source, stampOf(source));

  const send = async (): Promise<void> => {
    stamps.clear();
    note(file);
    const { files, warnings } = pack(store, file, note);
    warnings.forEach(warn);
    console.log(await link.ask({ do: "push", files, play: options.play }, () => {}));
  };
  try {
    if (!options.watch) return await send();
    console.log("Sending it whenever it changes. Ctrl-C stops.");
    for (;;) {
      await send().catch((error) => {
        if (!(error instanceof UserError)) throw error;
        console.error(error.message);
      });
      await changed(stamps);
    }
  } finally {
    link.close();
  }
}
