// Keeps the DSP's machine code for this Node and this machine. It is put in place only once it has been seen to run.
import fs from "node:fs";
import { compileDsp, DEFAULT_SAMPLE_RATE, instantiateAudio, newMemory } from "../engine/dsp.js";
import { Engine } from "../engine/engine.js";
import { loadMachineCode, MACHINE_CODE, packMachineCode } from "../engine/machine-code.js";
import { packageFile } from "../paths.js";
import { DEFAULT_LIMITS, MEGABYTE } from "../rack/limits.js";

const wasm = fs.readFileSync(packageFile("dist", "golem.wasm"));
const trial = `${MACHINE_CODE}.tmp`;
fs.rmSync(MACHINE_CODE, { force: true });
fs.writeFileSync(trial, packMachineCode(wasm, await compileDsp()), { flush: true });
const code = loadMachineCode(wasm, trial);
if (code) {
  const image = {
    code,
    memory: newMemory(DEFAULT_LIMITS.memory_megabytes * MEGABYTE),
    sampleRate: DEFAULT_SAMPLE_RATE,
  };
  const audio = instantiateAudio(image);
  new Engine(image).pump();
  audio.process();
  fs.renameSync(trial, MACHINE_CODE);
} else fs.rmSync(trial);
