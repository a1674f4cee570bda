import { type ReactNode, useState } from "react";
import { printable, quote } from "../../../../rack/names.js";
import type { Patch, VoiceGroup } from "../../../../rack/patch.js";
import { groupControls } from "../../../common/controls.js";
import { freeName, membersCommand } from "../../../common/editing.js";
import { groupable } from "../../../common/outline.js";
import { type Choice, Chooser, RemoveButton } from "../controls/field.js";
import { send } from "../link/control.js";
import { usePatch } from "../link/store.js";
import { Controls } from "./controls.js";

/** The modules that could join a group. */
function candidates(patch: Patch, choose: (id: string) => unknown): Choice[] {
  return groupable(patch).map(([id, { spec }]) => ({ name: id, note: spec.type, choose: () => choose(id) }));
}

function Group({ name, group }: { name: string; group: VoiceGroup }): ReactNode {
  const patch = usePatch();
  const keep = (modules: readonly string[]): Promise<unknown> => send(membersCommand(name, modules));
  const leave = (id: string): Promise<unknown> => keep(group.modules.filter((other) => other !== id));
  return (
    <section>
      <h3>
        <span>{printable(name)}</span>
        <button type="button" onClick={() => keep([])}>
          Ungroup
        </button>
      </h3>
      <div className="row wraps">
        {group.modules.map((id) => (
          <span key={id} className="chip">
            {printable(id)}
            <RemoveButton label={`Take ${quote(id)} out of the group`} onClick={() => leave(id)} />
          </span>
        ))}
      </div>
      <Chooser
        label="Add a module to the group…"
        choices={() => candidates(patch, (id) => keep([...group.modules, id]))}
      />
      <Controls of={`group ${name}`} controls={groupControls(name, group)} />
    </section>
  );
}

export function Voices(): ReactNode {
  const patch = usePatch();
  const [typed, setTyped] = useState("");
  const unused = freeName("voice", [...patch.voices.keys()]);
  const name = typed.trim() || unused;
  const start = async (id: string): Promise<void> => {
    if (await send({ do: "group", name, modules: [id] })) setTyped("");
  };
  return (
    <>
      <p className="hint">
        Each note gets its own copy of the modules in a voice group. One of them should be a MidiIn.
      </p>
      {[...patch.voices].map(([known, group]) => (
        <Group key={known} name={known} group={group} />
      ))}
      <h3>New group</h3>
      <input
        aria-label="The new group's name"
        placeholder={unused}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      {patch.voices.has(name) ? (
        <p className="problem">Another group has that name.</p>
      ) : (
        <Chooser label="Start it with…" choices={() => candidates(patch, start)} />
      )}
    </>
  );
}
