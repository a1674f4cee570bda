import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { BLOCK_SIZE, RATE } from "../harness.mjs";
import { run } from "../programs.mjs";
import { CUTOFF_HZ, ENVELOPE, LEVEL, NOTES, Q } from "../voice-rack.mjs";
import { hzOf, PARTIALS, TABLE_SIZE, tableOf } from "./tables.mjs";

const REVERB_MIX = 0.15;
/** The flags of `sine1`: clear the buffer, and fill it in the form that Osc reads, without normalizing. */
const AS_WAVETABLE = 6;
const AT_TAIL = [-1, 1, 0];

/** sclang's own way to write a score, so that nothing here has to speak OSC. */
function scoreProgram({ seconds, reverb }, folder) {
  const { attack, decay, sustain } = ENVELOPE;
  const synth = (name, controls) => ["/s_new", name, ...AT_TAIL, ...Object.entries(controls).flat()];
  const messages = [
    ...["voice", "room"].map((name) => ["/d_load", `${name}.scsyndef`]),
    ...PARTIALS.flatMap((partials, table) => [
      ["/b_alloc", table, 2 * TABLE_SIZE],
      ["/b_gen", table, "sine1", AS_WAVETABLE, ...partials],
    ]),
    ...NOTES.map((note) =>
      synth("voice", { table: tableOf(note), hz: hzOf(note), cutoff: CUTOFF_HZ, rq: 1 / Q, attack, decay, sustain }),
    ),
    synth("room", { level: LEVEL, mix: reverb ? REVERB_MIX : 0 }),
  ];
  const score = [
    [0, ...messages.slice(0, 2)],
    ...messages.slice(2).map((message) => [0, message]),
    [seconds, ["/c_set", 0, 0]],
  ];
  return `Score.write(${JSON.stringify(score)}, ${JSON.stringify(path.join(folder, "score.osc"))}); 0.exit;`;
}

/** It needs no display, and its settings stay out of the user's. */
function sclang(folder, ...args) {
  const env = { HOME: folder, QT_QPA_PLATFORM: "offscreen", QTWEBENGINE_DISABLE_SANDBOX: "1" };
  run(["sclang", ...args], { cwd: folder, env, timeout: 60_000 });
}

export const supercollider = {
  name: "SuperCollider",
  needs: { scsynth: "supercollider-server", sclang: "supercollider-language" },
  version: () => /scsynth ([\d.]+)/.exec(run(["scsynth", "-v"]).stdout)?.[1],
  command(take, folder) {
    sclang(folder, fileURLToPath(new URL("voices.scd", import.meta.url)), folder);
    fs.writeFileSync(path.join(folder, "score.scd"), scoreProgram(take, folder));
    sclang(folder, "score.scd");
    const options = ["-z", BLOCK_SIZE, "-i", 0, "-o", 2, "-D", 0, "-V", -1];
    return ["scsynth", ...options, "-N", "score.osc", "_", take.file, RATE, "WAV", "float"];
  },
};
