import { holdNotes } from "../../../dist/src/control/bench/playing.js";
import { check, heading, meansNs, patchOf, percentOfRealTime, rounded } from "../harness.mjs";
import { NOTES, voiceRack } from "../voice-rack.mjs";

/** A trial that makes sure of timing as many voices as it says. */
function holding(notes, options) {
  const play = (offline) => {
    holdNotes(offline, notes);
    return (block) => {
      const sounding = block === 1000 ? offline.engine.status().voices : notes.length;
      if (sounding !== notes.length) throw new Error(`${sounding} voices are sounding, not ${notes.length}.`);
    };
  };
  return { patch: patchOf(voiceRack(options)), play };
}

export async function voices() {
  heading("64 voices of oscillator, filter, envelope and VCA, as a share of real time");
  const cases = [
    ["Sounding", holding(NOTES), 30],
    ["Sounding, each envelope sweeping its filter", holding(NOTES, { swept: true }), 30],
    ["Silent", holding([]), 1],
  ];
  const means = await meansNs(cases.map(([, trial]) => trial));
  for (const [n, [name, , most]] of cases.entries()) {
    const note = `${rounded(means[n] / NOTES.length)} ns a voice and block`;
    check(name, percentOfRealTime(means[n]), most, { unit: "%", note });
  }
}
