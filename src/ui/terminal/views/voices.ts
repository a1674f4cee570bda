// The voice groups.
import { quote } from "../../../rack/names.js";
import { pad } from "../draw/text.js";
import type { Action, Host, View } from "../pane.js";
import type { Row } from "../row-list.js";
import { editGroup, leaveGroup, newGroup, pickMembers } from "../tasks/voices.js";
import { listView } from "./list-view.js";

const NAME_WIDTH = 24;
const NEEDS_MIDI = "Put a MidiIn in the group to give each voice its own pitch, gate and velocity.";

export function voicesView(host: Host): View {
  const rows = (): Row[] => {
    const { voices, modules } = host.link.patch;
    const typeOf = (id: string): string => modules.get(id)?.spec.type ?? "";
    return [...voices].flatMap(([name, { modules: members, count, mode, glide, channel }]): Row[] => {
      const add: Action = { keys: ["g"], label: "add modules", run: () => pickMembers(host, name) };
      const dissolve = (): unknown => host.send({ do: "ungroup", name }, `Ungrouped ${quote(name)}. Its modules stay.`);
      const played = members.some((id) => typeOf(id) === "MidiIn");
      const summary = `${mode === "poly" ? `poly ×${count}` : mode}, glide ${glide} s, channel ${channel || "all"}`;
      const group: Row = {
        id: JSON.stringify([name]),
        line: () => [
          [pad(name, NAME_WIDTH), "bold"],
          [` ${summary}`, "cv"],
        ],
        about: played
          ? "Each voice has its own copy of these modules. Cables out of the group are summed."
          : NEEDS_MIDI,
        actions: () => [
          { keys: ["enter"], label: "edit", run: () => editGroup(host, name) },
          add,
          { keys: ["x", "delete"], label: "ungroup", run: dissolve },
        ],
      };
      const memberRow = (id: string): Row => ({
        id: JSON.stringify([name, id]),
        line: () => [[pad(`   ${id}`, NAME_WIDTH)], [` ${typeOf(id)}`, "dim"]],
        about: modules.get(id)?.spec.summary,
        actions: () => [
          { keys: ["enter"], label: "show", run: () => host.reveal(id) },
          add,
          { keys: ["x", "delete"], label: "take out", run: () => leaveGroup(host, name, id) },
        ],
      });
      return [group, ...members.map(memberRow)];
    });
  };
  return listView({
    name: "Voices",
    rows,
    empty: `A voice group plays chords: each note gets its own copy of the group's modules. ${NEEDS_MIDI}\n\nPress + to make one.`,
    actions: [{ keys: ["+"], label: "new group", run: () => newGroup(host) }],
  });
}
