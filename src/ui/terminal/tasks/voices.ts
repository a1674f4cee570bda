// Making voice groups, and changing them.

import { quote } from "../../../rack/names.js";
import { refuse } from "../../../rack/problems.js";
import { groupOf } from "../../../rack/voices.js";
import { groupControls } from "../../common/controls.js";
import { membersCommand } from "../../common/editing.js";
import { groupable } from "../../common/outline.js";
import { form } from "../dialogs/form.js";
import { type Choice, pick } from "../dialogs/picker.js";
import { prompt } from "../dialogs/prompt.js";
import type { Host } from "../pane.js";

export function editGroup(host: Host, name: string): void {
  form(host, `Voice group ${name}`, () => {
    const group = host.link.patch.voices.get(name);
    return group ? groupControls(name, group) : [];
  });
}

const membersOf = ({ link }: Host, name: string): readonly string[] => link.patch.voices.get(name)?.modules ?? [];

function join(host: Host, name: string, id: string): Promise<unknown> {
  const done = `${quote(id)} is in the voice group ${quote(name)}.`;
  return host.send({ do: "group", name, modules: [...membersOf(host, name), id] }, done);
}

export function leaveGroup(host: Host, name: string, id: string): Promise<unknown> {
  const modules = membersOf(host, name).filter((other) => other !== id);
  const done = `${quote(id)} has left the voice group ${quote(name)}.`;
  return host.send(membersCommand(name, modules), done);
}

/** Offers the modules that are in no group, again and again until Escape. */
export function pickMembers(host: Host, name: string): void {
  const choices = groupable(host.link.patch).map(
    ([id, { spec }]): Choice => ({
      name: id,
      tag: [spec.type, "cv"],
      about: "Each voice gets its own copy of this module. Press esc when the group is whole.",
      choose: () => join(host, name, id).finally(() => pickMembers(host, name)),
    }),
  );
  pick(host, `Add modules to ${name}`, choices);
}

/** Starts with the module given, or else asks for its modules. */
export function newGroup(host: Host, id?: string): void {
  prompt(host, {
    title: "Name of the new voice group",
    about: 'Such as "lead" or "pad".',
    accept(name) {
      if (name === "" || host.link.patch.voices.has(name)) refuse("Type a name that no other group has.");
      return id === undefined ? pickMembers(host, name) : join(host, name, id);
    },
  });
}

export function pickGroup(host: Host, id: string): void {
  const { patch } = host.link;
  const present = groupOf(patch, id);
  const choices: Choice[] =
    present === undefined
      ? [
          ...[...patch.voices].map(([name, { modules }]) => ({
            name,
            detail: modules.join(", "),
            choose: () => join(host, name, id),
          })),
          { name: "a new group", detail: "Gives each note its own copy", choose: () => newGroup(host, id) },
        ]
      : [
          { name: `edit ${present}`, detail: "Count, mode, glide and channel", choose: () => editGroup(host, present) },
          { name: `leave ${present}`, detail: "One module for all notes", choose: () => leaveGroup(host, present, id) },
        ];
  pick(host, `Voice group of ${id}`, choices);
}
