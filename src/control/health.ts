import { quote } from "../rack/names.js";
import type { Instrument } from "./instrument.js";

/** Returns a check, to be called now and then, that tells the player what the audio thread can only count. */
export function healthCheck(instrument: Instrument): () => void {
  let before = instrument.engine.status();
  let blamed = "";
  return () => {
    const now = instrument.engine.status();
    if (now.overloads > before.overloads) {
      const share = `${Math.round(100 * now.load)} %`;
      instrument.notify(
        "error",
        `The rack is too heavy (load ${share}) and is muted. Remove modules or voices, or undo.`,
      );
    }
    if (before.overloaded && !now.overloaded) instrument.notify("info", "The rack fits again, and plays.");
    const faulty = now.faults > before.faults ? instrument.engine.faultyModules().map(quote).join(", ") : blamed;
    if (faulty !== "" && faulty !== blamed)
      instrument.notify("warn", `${faulty} put out a non-finite value and was reset.`);
    blamed = faulty;
    before = now;
  };
}
