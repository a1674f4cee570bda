// What can be set on a cable, routing, voice group or pot, and the command that sets it. Each editor only draws these.
import type { ValueSpec } from "../../rack/module-spec.js";
import {
  type Cable,
  CONNECTION_FUNCTIONS,
  type Patch,
  type PotTarget,
  ROUTING_MODES,
  type Routing,
  refText,
  VOICE_MODES,
  type VoiceGroup,
} from "../../rack/patch.js";
import { portSpec } from "../../rack/ports.js";
import { endsOf } from "./editing.js";
import { choiceSpec, numberSpec } from "./specs.js";

export interface Control {
  readonly spec: ValueSpec;
  readonly value: number;
  /** The editor adds `gesture` to it, for one step of many. */
  command(value: number): object;
}

/** Both count from 1. */
export interface PotPlace {
  readonly page: number;
  readonly pot: number;
}

const FUNCTIONS = [undefined, ...CONNECTION_FUNCTIONS];
const ATTENUATION = numberSpec("attenuation", "How much of the signal gets through", { default: 1 });
const FUNCTION = choiceSpec(
  "function",
  "How it combines with what the input has so far. Of plain cables, the first takes over and the rest add",
  FUNCTIONS.map((name) => name ?? "plain"),
);
const FEEDBACK = choiceSpec("feedback", "Arrives one block late, and so may close a loop", ["off", "on"]);

const DEPTH = numberSpec("depth", "How far it moves the target, as a share of its range", { min: -1 });
const CURVE = numberSpec("curve", "Bends the response; 0 is straight", { min: -1 });
const ROUTING_MODE = choiceSpec("mode", "Whether it adds to the target's value or scales it", ROUTING_MODES);
const BOUNDED = choiceSpec(
  "bounded",
  "Takes its depth from the room that is left, so the target never runs into an end",
  ["off", "on"],
);

const COUNT = numberSpec("count", "How many notes can sound at once", {
  min: 1,
  max: 64,
  default: 8,
  stepped: true,
});
const VOICE_MODE = choiceSpec(
  "mode",
  "Chords; one note at a time; or one note, not struck again while keys overlap",
  VOICE_MODES,
);
const GLIDE = numberSpec("glide", "The time from one pitch to the next", {
  max: 10,
  unit: "s",
  taper: "square",
});
const CHANNEL = choiceSpec("channel", "The MIDI channel that plays it", [
  "all",
  ...Array.from({ length: 16 }, (_, index) => String(index + 1)),
]);

const LEVEL = numberSpec("level", "The level of the whole rack, which is saved with it", {
  default: 1,
  taper: "square",
});

export const levelControl = (value: number): Control => ({
  spec: LEVEL,
  value,
  command: (level) => ({ do: "level", value: level }),
});

export function cableControls(cable: Cable): Control[] {
  const change = (changes: Partial<Cable>): object => ({ do: "connect", ...cable, ...changes, ...endsOf(cable) });
  return [
    { spec: ATTENUATION, value: cable.attenuation, command: (attenuation) => change({ attenuation }) },
    { spec: FUNCTION, value: FUNCTIONS.indexOf(cable.function), command: (i) => change({ function: FUNCTIONS[i] }) },
    { spec: FEEDBACK, value: Number(cable.feedback), command: (on) => change({ feedback: on === 1 }) },
  ];
}

export function routingControls(routing: Routing): Control[] {
  const change = (changes: object): object => ({ do: "route", ...routing, ...changes, ...endsOf(routing) });
  const mode = ROUTING_MODES.indexOf(routing.mode);
  return [
    { spec: DEPTH, value: routing.depth, command: (depth) => change({ depth }) },
    { spec: CURVE, value: routing.curve, command: (curve) => change({ curve }) },
    { spec: ROUTING_MODE, value: mode, command: (i) => change({ mode: ROUTING_MODES[i] }) },
    { spec: BOUNDED, value: Number(routing.bounded), command: (on) => change({ bounded: on === 1 }) },
  ];
}

export function groupControls(name: string, group: VoiceGroup): Control[] {
  const change = (changes: object): object => ({ do: "group", name, ...changes });
  return [
    { spec: COUNT, value: group.count, command: (count) => change({ count }) },
    { spec: VOICE_MODE, value: VOICE_MODES.indexOf(group.mode), command: (i) => change({ mode: VOICE_MODES[i] }) },
    { spec: GLIDE, value: group.glide, command: (glide) => change({ glide }) },
    { spec: CHANNEL, value: group.channel, command: (channel) => change({ channel }) },
  ];
}

export const targetsAt = ({ pages }: Patch, { page, pot }: PotPlace): readonly PotTarget[] =>
  pages[page - 1]?.pots[pot] ?? [];

/** The command that changes one of a pot's targets. */
export function remap(place: PotPlace, target: PotTarget, changes: Partial<PotTarget>): object {
  return { do: "map", ...place, ...target, ...changes, to: refText(target.to) };
}

export function targetControls(patch: Patch, place: PotPlace, target: PotTarget): Control[] {
  const port = portSpec(patch, target.to, "input");
  const end = (key: "min" | "max", side: string): Control => ({
    spec: { ...port, name: `${side} end`, default: port[key], description: `With the pot fully ${side}` },
    value: target[key],
    command: (value) => remap(place, target, { [key]: value }),
  });
  return [
    end("min", "left"),
    end("max", "right"),
    { spec: CURVE, value: target.curve, command: (curve) => remap(place, target, { curve }) },
  ];
}
