// Voice groups: which modules each note gets its own copy of, and how notes are given out.

import type { VoiceGroup } from "../../../rack/patch.js";
import { refuse } from "../../../rack/problems.js";
import { groupControls } from "../../common/controls.js";
import { freeName, membersCommand } from "../../common/editing.js";
import { groupable } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { controlRows } from "../widgets/field.js";
import { askName } from "../widgets/keyboard.js";
import { list } from "../widgets/list.js";

/** A press puts a module in or takes it out. */
function pickMembers(host: Host, name: string): void {
  list(host, `Modules of ${name}`, () => {
    const { patch } = host.instrument;
    const members = patch.voices.get(name)?.modules ?? [];
    const toggle = (id: string): void => {
      const modules = members.includes(id) ? members.filter((other) => other !== id) : [...members, id];
      host.send(membersCommand(name, modules));
    };
    return groupable(patch, name).map(([id]) => ({
      label: id,
      value: members.includes(id) ? "per voice" : "shared",
      press: () => toggle(id),
    }));
  });
}

function openGroup(host: Host, name: string): void {
  const group = (): VoiceGroup => host.instrument.patch.voices.get(name) ?? refuse(`${name} is gone.`);
  list(host, name, () => [
    ...controlRows(host, () => groupControls(name, group())),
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
