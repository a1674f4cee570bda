import { type ReactNode, useState } from "react";
import { printable, quote } from "../../../../rack/names.js";
import { type Patch, VOICE_MODES, type VoiceGroup } from "../../../../rack/patch.js";
import { groupOf } from "../../../../rack/voices.js";
import { outline } from "../../../common/outline.js";
import { CHANNEL, COUNT, GLIDE, VOICE_MODE } from "../../../common/specs.js";
import { type Choice, Chooser, Field, RemoveButton } from "../controls/field.js";
import { send, sendLatest } from "../link/control.js";
import { usePatch } from "../link/store.js";

/** The modules that could join a group. */
function candidates(patch: Patch, choose: (id: string) => unknown): Choice[] {
  return outline(patch)
    .modules.filter(([id, { spec }]) => spec.outputs.length > 0 && groupOf(patch, id) === undefined)
    .map(([id, { spec }]) => ({ name: id, note: spec.type, choose: () => choose(id) }));
}

function Group({ name, group }: { name: string; group: VoiceGroup }): ReactNode {
  const patch = usePatch();
  const change = (changes: Partial<VoiceGroup>): Promise<unknown> => send({ do: "group", name, ...changes });
  const turn = (changes: Partial<VoiceGroup>): Promise<void> =>
    sendLatest(`group ${name}`, { do: "group", name, ...changes, gesture: true });
  const ungroup = (): Promise<unknown> => send({ do: "ungroup", name });
  const leave = (id: string): Promise<unknown> =>
    group.modules.length > 1 ? change({ modules: group.modules.filter((other) => other !== id) }) : ungroup();
  return (
    <section>
      <h3>
        <span>{printable(name)}</span>
        <button type="button" onClick={ungroup}>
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
        choices={() => candidates(patch, (id) => change({ modules: [...group.modules, id] }))}
      />
      <Field spec={COUNT} value={group.count} set={(count) => turn({ count })} />
      <Field spec={VOICE_MODE} value={VOICE_MODES.indexOf(group.mode)} set={(i) => change({ mode: VOICE_MODES[i] })} />
      <Field spec={GLIDE} value={group.glide} set={(glide) => turn({ glide })} />
      <Field spec={CHANNEL} value={group.channel} set={(channel) => change({ channel })} />
    </section>
  );
}

export function Voices(): ReactNode {
  const patch = usePatch();
  const [typed, setTyped] = useState("");
  let unused = "voice";
  for (let number = 2; patch.voices.has(unused); number++) unused = `voice_${number}`;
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
