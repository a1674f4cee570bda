// Voice groups: which modules each note gets its own copy of, and how notes are given out.
import type { ValueSpec } from "../../../rack/module-spec.js";
import { VOICE_MODES, type VoiceGroup } from "../../../rack/patch.js";
import { refuse } from "../../../rack/problems.js";
import { groupOf } from "../../../rack/voices.js";
import { outline } from "../../common/outline.js";
import { CHANNEL, COUNT, GLIDE, VOICE_MODE } from "../../common/specs.js";
import type { Host } from "../screen.js";
import { fieldRow } from "../widgets/field.js";
import { askName } from "../widgets/keyboard.js";
import { list, type Row } from "../widgets/list.js";
import { freeName } from "./presets.js";

/** A press puts a module in or takes it out. The group comes with its first module, and goes with its last. */
function pickMembers(host: Host, name: string): void {
  list(host, `Modules of ${name}`, () => {
    const { patch } = host.instrument;
    const members = patch.voices.get(name)?.modules ?? [];
    const toggle = (id: string): void => {
      const modules = members.includes(id) ? members.filter((other) => other !== id) : [...members, id];
      host.send(modules.length > 0 ? { do: "group", name, modules } : { do: "ungroup", name });
    };
    return outline(patch)
      .modules.filter(([id, { spec }]) => spec.outputs.length > 0 && (groupOf(patch, id) ?? name) === name)
      .map(([id]) => ({ label: id, value: members.includes(id) ? "per voice" : "shared", press: () => toggle(id) }));
  });
}

function openGroup(host: Host, name: string): void {
  const group = (): VoiceGroup => host.instrument.patch.voices.get(name) ?? refuse(`${name} is gone.`);
  const change = (changes: object): unknown => host.send({ do: "group", name, ...changes, gesture: true });
  const numeric = (spec: ValueSpec, key: "count" | "glide" | "channel"): Row =>
    fieldRow(host, () => ({ spec, value: group()[key], set: (value) => change({ [key]: value }) }));
  list(host, name, () => [
    numeric(COUNT, "count"),
    fieldRow(host, () => ({
      spec: VOICE_MODE,
      value: VOICE_MODES.indexOf(group().mode),
      set: (index) => change({ mode: VOICE_MODES[index] }),
    })),
    numeric(GLIDE, "glide"),
    numeric(CHANNEL, "channel"),
    {
      label: "Modules",
      value: String(group().modules.length),
      about: group().modules.join(", "),
      press: () => pickMembers(host, name),
    },
    { label: "Ungroup", about: "Its modules stay, once each", press: () => host.send({ do: "ungroup", name }) },
  ]);
}

export function listGroups(host: Host): void {
  const add = (): void => {
    const suggestion = freeName("voice", [...host.instrument.patch.voices.keys()]);
    askName(host, "Group", suggestion, (name) => pickMembers(host, name));
  };
  list(host, "Voice groups", () => [
    ...[...host.instrument.patch.voices].map(([name, { mode, count }]) => ({
      label: name,
      value: mode === "poly" ? `${count}-voice` : mode,
      press: () => openGroup(host, name),
    })),
    { label: "+ Add a group", press: add },
  ]);
}
