import fuzzysort from "fuzzysort";
import { type ReactNode, useState } from "react";
import type { ModuleSpec } from "../../../../rack/module-spec.js";
import { families, percent } from "../../../common/editing.js";
import { Dialog } from "../controls/dialog.js";
import { useRack } from "../link/store.js";
import { addModule } from "./edits.js";

/** Names match loosely, and come before what only has the words in its family or summary. */
function search(specs: ModuleSpec[], query: string): ModuleSpec[] {
  if (query === "") return specs;
  const named = fuzzysort.go(query, specs, { key: "type" }).map(({ obj }) => obj);
  const described = specs.filter(({ family, summary }) => `${family} ${summary}`.toLowerCase().includes(query));
  return [...new Set([...named, ...described])];
}

export function AddModule({ close }: { close(): void }): ReactNode {
  const library = useRack(({ setup }) => setup?.library);
  const loads = useRack((state) => state.loads.types);
  const [query, setQuery] = useState("");
  const specs = families(library ?? []).flatMap(([, members]) => members);
  const found = search(specs, query.trim().toLowerCase());
  const add = (spec: ModuleSpec | undefined): void => {
    if (!spec) return;
    void addModule(spec.type);
    close();
  };
  return (
    <Dialog title="Add a module" close={close}>
      <input
        aria-label="Search"
        placeholder="Search: sine, filter, reverb…"
        onChange={({ target }) => setQuery(target.value)}
        onKeyDown={({ key }) => key === "Enter" && add(found[0])}
      />
      <div className="list">
        {found.map((spec) => (
          <button type="button" key={spec.type} data-family={spec.family} onClick={() => add(spec)}>
            <b>{spec.type}</b>{" "}
            <i>
              {spec.family}
              {spec.type in loads && ` · load ${percent(loads[spec.type] ?? 0)}`}
            </i>
            <small>{spec.summary}</small>
          </button>
        ))}
        {found.length === 0 && <p className="hint">No module matches.</p>}
      </div>
    </Dialog>
  );
}
