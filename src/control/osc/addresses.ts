// What each OSC address does.
import type { OscArgOutputOrArray, OscMessageOutput } from "osc-min";
import { positionOf, valueAt } from "../../rack/module-spec.js";
import { quote, suggest } from "../../rack/names.js";
import { type PortRef, refText } from "../../rack/patch.js";
import { portSpec, restingValue } from "../../rack/ports.js";
import { refuse } from "../../rack/problems.js";
import { findSignalPort } from "../../rack/spectra.js";
import type { WrittenValue } from "../../rack/values.js";
import type { Instrument } from "../instrument.js";

export type Answer = (number | string)[] | undefined;

/** `path` is the rest of the address. Without a value, a message is a question. */
type Method = (instrument: Instrument, path: string[], value: WrittenValue | undefined) => Answer;

/** As many figures as a 32-bit float holds. With more, a sender's 0.01 would be just below a range that starts there. */
const FLOAT_FIGURES = 7;

function valueIn(argument: OscArgOutputOrArray): WrittenValue {
  if (argument.type === "float") return Number(argument.value.toPrecision(FLOAT_FIGURES));
  if (argument.type === "bigint") return Number(argument.value);
  const { type, value } = argument;
  const plain = typeof value === "number" || typeof value === "string" || typeof value === "boolean";
  return plain ? value : refuse(`An argument of the type ${type} is of no use here. Send a number or a string.`);
}

function portAt({ patch }: Instrument, path: string[]): PortRef {
  if (path.length !== 2) refuse("Name a module and its parameter, as in /param/osc/timbre.");
  return findSignalPort(patch, path.join("."), "input", "set or read");
}

function set(instrument: Instrument, ref: PortRef, value: WrittenValue): undefined {
  instrument.execute({ do: "set", to: refText(ref), value, gesture: true });
}

const METHODS: Record<string, Method> = {
  param(instrument, path, value) {
    const ref = portAt(instrument, path);
    if (value === undefined) return [restingValue(instrument.patch, ref)];
    // Faders send floats, whatever they are for.
    const rounds = typeof value === "number" && portSpec(instrument.patch, ref, "input").stepped;
    return set(instrument, ref, rounds ? Math.round(value) : value);
  },

  knob(instrument, path, value) {
    const ref = portAt(instrument, path);
    const spec = portSpec(instrument.patch, ref, "input");
    if (value === undefined) return [positionOf(spec, restingValue(instrument.patch, ref))];
    const position = typeof value === "string" ? Number.NaN : Number(value);
    if (!(position >= 0 && position <= 1)) refuse("A knob takes a number from 0 to 1.");
    return set(instrument, ref, valueAt(spec, position));
  },

  value(instrument, path, value) {
    if (value !== undefined) refuse("This address can only be read. Set the parameter through /param.");
    const ref = portAt(instrument, path);
    return [instrument.engine.valueAt(ref, "input") ?? restingValue(instrument.patch, ref)];
  },

  level(instrument, _path, value) {
    if (value === undefined) return [instrument.patch.masterLevel];
    instrument.execute({ do: "level", value, gesture: true });
    return undefined;
  },

  // A command with no folder to start from reaches presets by name only, and no other file.
  preset(instrument, _path, value) {
    if (value === undefined) return [instrument.patch.name];
    const { warnings = [] } = instrument.execute({ do: "load", preset: value });
    for (const warning of warnings) instrument.notify("warn", warning);
    return undefined;
  },

  presets: (instrument) => instrument.presets.list().map(({ name }) => name),

  panic(instrument) {
    instrument.midi.panic();
    return undefined;
  },
};

/** Whether a message makes the instrument read its disk. */
export const isHeavy = ({ address, args }: OscMessageOutput): boolean =>
  address.startsWith("/presets") || (address.startsWith("/preset") && args.length > 0);

/** Carries out a message, or throws a `UserError`. */
export function dispatch(instrument: Instrument, { address, args }: OscMessageOutput): Answer {
  const [, name = "", ...path] = address.split("/");
  const method = Object.hasOwn(METHODS, name) ? METHODS[name] : undefined;
  if (!method) refuse(`There is no address ${quote(`/${name}`)}. ${suggest(name, Object.keys(METHODS))}`);
  if (args.length > 1) refuse(`It has ${args.length} arguments. Send one to set a value, or none to read it.`);
  return method(instrument, path, args[0] && valueIn(args[0]));
}
