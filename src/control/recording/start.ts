import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { settlesWithin } from "../../engine/audio/waiting.js";
import { printable, quote } from "../../rack/names.js";
import { refuse } from "../../rack/problems.js";
import { flag, text } from "../../rack/shapes.js";
import { command } from "../commands/command.js";
import { isFileName } from "../files/preset-store.js";
import type { Instrument } from "../instrument.js";
import { Recording } from "./recording.js";

/** How long a stopping instrument waits for the disk. */
const STOP_MS = 5000;

const entries = {
  on: v.optional(flag),
  name: v.optional(text),
  bits: v.optional(v.picklist([16, 24, 32], "should be 16, 24 or 32."), 24),
};

/** The local time, as "2026-03-14_21-05-09". */
function timeStamp(): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  return local.toISOString().slice(0, 19).replace("T", "_").replaceAll(":", "-");
}

/** Adds the `record` command to an instrument that plays in real time. Returns what ends its recording. */
export function startRecorder(instrument: Instrument): () => Promise<unknown> {
  let latest: Recording | undefined;
  let finishing: Promise<unknown> = Promise.resolve();

  // A Pi has no clock of its own, so even a time can come twice.
  const freeFile = (name: string): string => {
    const stem = name.replace(/\.wav$/i, "");
    if (!isFileName(stem))
      refuse(`${quote(name)} cannot name a recording. Keep it short, without slashes or a leading dot.`, "name");
    for (let n = 1; ; n++) {
      const file = path.join(instrument.home, "recordings", `${stem}${n === 1 ? "" : `-${n}`}.wav`);
      if (file !== latest?.file && !fs.existsSync(file)) return file;
    }
  };

  instrument.report(() => ({ recording: latest?.running ? latest.status : null }));
  instrument.commands.add([
    command("record", entries, (_, { on = !latest?.running, name, bits }, { defer }) => {
      if (latest?.running) {
        if (on) refuse(`${printable(latest.file)} is being recorded. Stop that first.`);
        latest.stop();
        defer?.(latest.ended);
        return { file: latest.file, message: `Recorded ${printable(latest.file)}.` };
      }
      if (!on) return { message: "Nothing is being recorded." };
      latest = new Recording(instrument, freeFile(name ?? timeStamp()), bits);
      finishing = Promise.allSettled([finishing, latest.ended]);
      defer?.(latest.begun);
      return { file: latest.file, message: `Recording to ${printable(latest.file)}.` };
    }),
  ]);
  return () => {
    latest?.stop();
    return settlesWithin(STOP_MS, finishing);
  };
}
