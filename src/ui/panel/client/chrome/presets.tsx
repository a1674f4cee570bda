// Loading, saving, deleting, uploading and downloading.
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { PresetEntry } from "../../../../control/files/preset-store.js";
import { printable, quote } from "../../../../rack/names.js";
import { messageOf } from "../../../../rack/problems.js";
import { deletionQuestion } from "../../../common/editing.js";
import { PATHS } from "../../protocol.js";
import { Dialog } from "../controls/dialog.js";
import { RemoveButton } from "../controls/field.js";
import { ask, send, showReply } from "../link/control.js";
import { tell, useRack } from "../link/store.js";

function usePresets(): readonly PresetEntry[] {
  const [presets, setPresets] = useState<PresetEntry[]>([]);
  useEffect(() => {
    void send({ do: "presets" }).then((reply) => setPresets((reply?.presets as PresetEntry[]) ?? []));
  }, []);
  return presets;
}

/** The bytes go up as they are, so that the instrument reads them as it does a file, and can name the line of a fault. */
async function upload(file: File): Promise<void> {
  try {
    const response = await fetch(`${PATHS.preset}?${new URLSearchParams({ file: file.name })}`, {
      method: "POST",
      body: file,
    });
    if (response.ok) showReply(await response.json());
    else tell("error", await response.text());
  } catch (error) {
    tell("error", `${printable(file.name)}: Cannot upload it: ${messageOf(error)}`);
  }
}

/** "Cancel" has the focus, so that a key too many does no harm. */
function DeleteDialog({ name, close }: { name: string; close(): void }): ReactNode {
  const [problem, setProblem] = useState<string>();
  const [waiting, setWaiting] = useState(false);
  const cancel = useRef<HTMLButtonElement>(null);
  useEffect(() => cancel.current?.focus(), []);
  const remove = async (): Promise<void> => {
    setWaiting(true);
    const answer = await ask({ do: "delete", preset: name });
    setWaiting(false);
    if ("error" in answer) return setProblem(answer.error);
    showReply(answer.reply);
    close();
  };
  return (
    <Dialog title="Delete a preset" close={close}>
      <p>{deletionQuestion(name)}</p>
      {problem && <p className="problem">{problem}</p>}
      <div className="row">
        <button ref={cancel} type="button" onClick={close}>
          Cancel
        </button>
        <button type="button" className="primary" disabled={waiting} onClick={remove}>
          Delete
        </button>
      </div>
    </Dialog>
  );
}

export function PresetsDialog({ close }: { close(): void }): ReactNode {
  const [doomed, setDoomed] = useState<string>();
  if (doomed === undefined) return <ListDialog close={close} onDelete={setDoomed} />;
  return <DeleteDialog name={doomed} close={() => setDoomed(undefined)} />;
}

function ListDialog({ close, onDelete }: { close(): void; onDelete(name: string): void }): ReactNode {
  const presets = usePresets();
  const name = useRack(({ patch }) => patch.name);
  const [search, setSearch] = useState("");
  const picker = useRef<HTMLInputElement>(null);
  const descriptions = useRack(({ setup }) => setup?.descriptions);
  const about = (entry: PresetEntry): string => (entry.factory && descriptions?.[entry.name]) || "";
  const matching = (text: (entry: PresetEntry) => string): PresetEntry[] =>
    presets
      .filter((entry) => text(entry).toLowerCase().includes(search.trim().toLowerCase()))
      .sort((a, b) => Number(a.factory) - Number(b.factory));
  const found = [...new Set([...matching((entry) => entry.name), ...matching(about)])];
  const load = (entry: PresetEntry | undefined): void => {
    if (!entry) return;
    void send({ do: "load", preset: entry.name });
    close();
  };
  return (
    <Dialog title="Presets" close={close}>
      <input
        aria-label="Search"
        placeholder="Search"
        onChange={({ target }) => setSearch(target.value)}
        onKeyDown={({ key }) => key === "Enter" && load(found[0])}
      />
      <div className="list">
        {found.map((entry) => (
          <div className="preset" key={entry.name}>
            <button type="button" onClick={() => load(entry)}>
              <b>{printable(entry.name)}</b> <i>{entry.factory ? "factory" : "yours"}</i>
              <small>{about(entry)}</small>
            </button>
            {!entry.factory && (
              <RemoveButton label={`Delete ${printable(entry.name)}`} onClick={() => onDelete(entry.name)} />
            )}
          </div>
        ))}
        {found.length === 0 && search !== "" && <p className="hint">No preset matches.</p>}
      </div>
      <div className="row">
        <button type="button" onClick={() => picker.current?.click()}>
          Upload a file…
        </button>
        <a className="button" href={PATHS.preset} download={`${name || "untitled"}.json`}>
          Download this rack
        </a>
      </div>
      <input
        ref={picker}
        type="file"
        accept=".json,.jsonc"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void upload(target.files[0]);
          close();
        }}
      />
    </Dialog>
  );
}

export function SaveDialog({ close }: { close(): void }): ReactNode {
  const [name, setName] = useState(() => useRack.getState().patch.name);
  const [problem, setProblem] = useState<string>();
  const taken = usePresets().find((entry) => entry.name === name.trim());
  const save = async (): Promise<void> => {
    const answer = await ask({ do: "save", name: name.trim() });
    if ("error" in answer) return setProblem(answer.error);
    showReply(answer.reply);
    close();
  };
  const effect = taken?.factory ? "This hides the factory preset" : "This replaces your preset";
  return (
    <Dialog title="Save the rack" close={close}>
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          void save();
        }}
      >
        <input
          aria-label="Name"
          placeholder="Name"
          value={name}
          onChange={({ target }) => {
            setName(target.value);
            setProblem(undefined);
          }}
        />
        <button type="submit" className="primary" disabled={name.trim() === ""}>
          Save
        </button>
      </form>
      <p className={problem ? "problem" : "hint"}>
        {problem ?? (taken ? `${effect} ${quote(taken.name)}.` : "It is kept among your presets on the instrument.")}
      </p>
    </Dialog>
  );
}
