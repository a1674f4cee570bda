import fs from "node:fs";
import path from "node:path";
import { thisMachine } from "../../../dist/src/control/bench/machine.js";
import { packageFile } from "../../../dist/src/paths.js";
import { NOTES, voiceRack } from "../voice-rack.mjs";

const REVERB_MIX = 0.3;

export const golem = {
  name: "Golem Rack",
  needs: {},
  version: () => thisMachine().golem,
  command({ seconds, reverb, file }, folder) {
    const write = (name, value) => fs.writeFileSync(path.join(folder, name), JSON.stringify(value));
    write("voices.json", voiceRack({ reverbMix: reverb ? REVERB_MIX : 0 }));
    write("score.json", [{ at: 0, do: "midi", bytes: NOTES.flatMap((note) => [0x90, note, 100]) }]);
    const options = ["--score", "score.json", "--seconds", seconds, "--home", folder, "-o", file];
    return [process.execPath, packageFile("dist", "src", "cli", "main.js"), "render", "voices.json", ...options];
  },
};
