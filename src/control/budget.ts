// Tells what a rack and each of its modules cost, and warns while there is still room to turn back.
import { moduleLibrary } from "../engine/catalog.js";
import { CostMeter, type Loads } from "../engine/cost/meter.js";
import { quote } from "../rack/names.js";
import type { Patch } from "../rack/patch.js";
import { UserError } from "../rack/problems.js";
import { command } from "./commands/command.js";
import type { Instrument } from "./instrument.js";

/** The engine mutes at 0.9, and an estimate made with warm caches runs somewhat low. */
const TIGHT = 0.7;
const TOO_HEAVY = 0.9;
/** How long one query may spend on types of module not yet measured: the pots and the screen wait meanwhile. */
const TYPES_MS = 40;

/** Whether an edit may have changed the cost by much. Turning a continuous knob is taken not to. */
function isReshaped(before: Patch, after: Patch): boolean {
  if (before.cables !== after.cables || before.voices !== after.voices || before.modules.size !== after.modules.size)
    return true;
  return [...after.modules].some(([id, module]) => {
    const earlier = before.modules.get(id);
    return (
      earlier !== module &&
      module.spec.inputs.some(({ name, stepped }) => stepped && earlier?.params[name] !== module.params[name])
    );
  });
}

export function loadWarning({ modules, total }: Loads): string | undefined {
  if (total < TIGHT) return undefined;
  const [heaviest] = Object.entries(modules).reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  const verdict = total < TOO_HEAVY ? "There is little room left" : "It will not fit";
  return `At its busiest this rack takes about ${Math.round(100 * total)} % of the time. ${verdict}; ${quote(heaviest)} takes the most.`;
}

/** Adds the `loads` query, and a warning to the answer of any edit that leaves the rack too heavy. */
export function watchBudget(instrument: Instrument): void {
  let meter: CostMeter | undefined;
  const types: Record<string, number> = {};
  let known: { patch: Patch; loads: Loads } | undefined;
  const getMeter = (): CostMeter => (meter ??= new CostMeter(instrument.engine.image));
  const loads = (): Loads => {
    const { patch } = instrument;
    if (!known || isReshaped(known.patch, patch)) known = { patch, loads: getMeter().measure(patch) };
    return known.loads;
  };

  instrument.commands.add([
    command("loads", {}, () => {
      const rack = loads();
      const enough = performance.now() + TYPES_MS;
      for (const spec of moduleLibrary()) {
        types[spec.type] ??= getMeter().measureType(spec);
        if (performance.now() > enough) break;
      }
      return { ...rack, types: { ...types } };
    }),
  ]);
  instrument.advise((before) => {
    if (!isReshaped(before, instrument.patch)) return undefined;
    // The edit is heard first.
    instrument.engine.pump();
    try {
      return loadWarning(loads());
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
  });
}
