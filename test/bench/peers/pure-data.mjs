import fs from "node:fs";
import path from "node:path";
import { RATE } from "../harness.mjs";
import { run } from "../programs.mjs";
import { CUTOFF_HZ, ENVELOPE, LEVEL, NOTES, Q } from "../voice-rack.mjs";
import { hzOf, PARTIALS, TABLE_SIZE, tableOf } from "./tables.mjs";

const REVERB_DB = 88;

/** A two-pole low-pass by the bilinear transform, in the order that biquad~ takes. */
function lowPass() {
  const k = Math.tan((Math.PI * CUTOFF_HZ) / RATE);
  return [2 * (1 - k * k), -(1 - k / Q + k * k), k * k, 2 * k * k, k * k].map((term) => term / (1 + k / Q + k * k));
}

/** For a qlist, in which a leading number is a wait in milliseconds. */
function cues({ seconds, reverb, file }) {
  const attackMs = 1000 * ENVELOPE.attack;
  return [
    ...PARTIALS.map((partials, table) => `saw-${table} sinesum ${TABLE_SIZE} ${partials.join(" ")}`),
    ...NOTES.flatMap((note, n) => [`${n}-voice set saw-${tableOf(note)}`, `${n}-voice ${hzOf(note)}`]),
    ...["left", "right"].map((side) => `${side} resize ${seconds * RATE}`),
    `filter ${lowPass().join(" ")}`,
    `level ${LEVEL}`,
    `reverb-db ${reverb ? REVERB_DB : 0}`,
    "pd dsp 1",
    "record bang",
    `envelope 1 ${attackMs}`,
    `${attackMs} envelope ${ENVELOPE.sustain} ${1000 * ENVELOPE.decay}`,
    `${1000 * seconds} files write -bytes 4 ${file} left right`,
    "pd quit",
  ];
}

export const pureData = {
  name: "Pure Data",
  needs: { pd: "puredata-core puredata-extra" },
  version: () => /Pd-([\d.]+)/.exec(Object.values(run(["pd", "-version"])).join(" "))?.[1],
  command(take, folder) {
    for (const name of ["voices.pd", "voice.pd"])
      fs.copyFileSync(new URL(name, import.meta.url), path.join(folder, name));
    fs.writeFileSync(path.join(folder, "cues.txt"), `${cues(take).join(";\n")};\n`);
    return ["pd", "-batch", "-nogui", "-noprefs", "-nosound", "-nomidi", "-r", RATE, "voices.pd"];
  },
};
