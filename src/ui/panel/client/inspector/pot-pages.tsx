import type { ReactNode } from "react";
import { printable } from "../../../../rack/names.js";
import { POT_COUNT } from "../../../../rack/pages.js";
import { type PotTarget, refText } from "../../../../rack/patch.js";
import { portSpec } from "../../../../rack/ports.js";
import { formatValue } from "../../../../rack/values.js";
import { remap, targetControls } from "../../../common/controls.js";
import { Chooser, RemoveButton, TextBox } from "../controls/field.js";
import { countTo, PageTabs } from "../faceplate/pots.js";
import { send } from "../link/control.js";
import { usePatch, useRack } from "../link/store.js";
import { portChoices } from "./choices.js";
import { Controls } from "./controls.js";

function Target({ page, pot, target }: { page: number; pot: number; target: PotTarget }): ReactNode {
  const patch = usePatch();
  const port = portSpec(patch, target.to, "input");
  const to = refText(target.to);
  return (
    <div className="item">
      <details>
        <summary>
          {printable(to)}{" "}
          <small>
            {formatValue(port, target.min)} to {formatValue(port, target.max)}
          </small>
        </summary>
        <Controls of={`pot ${pot} ${to}`} controls={targetControls(patch, { page, pot }, target)} />
        <TextBox
          label="The pot's name"
          placeholder="What to call the pot"
          text={target.name ?? ""}
          accept={(name) => send(remap({ page, pot }, target, { name: name || undefined }))}
        />
      </details>
      <RemoveButton
        label={printable(`Take ${to} off pot ${pot}`)}
        onClick={() => send({ do: "unmap", page, pot, to })}
      />
    </div>
  );
}

/** Edits the page that is showing on the instrument. */
export function PotPages(): ReactNode {
  const patch = usePatch();
  const page = useRack((state) => state.page);
  const showing = patch.pages[page - 1];
  const addPage = async (): Promise<void> => {
    const reply = await send({ do: "add_page" });
    if (reply) await send({ do: "page", page: reply.page });
  };
  return (
    <>
      <div className="row wraps">
        <PageTabs />
        <button type="button" onClick={addPage}>
          + Page
        </button>
      </div>
      {showing && (
        <div className="row">
          <TextBox
            label="The page's name"
            text={showing.name}
            accept={(name) => send({ do: "rename_page", page, name })}
          />
          <button type="button" onClick={() => send({ do: "remove_page", page })}>
            Remove page
          </button>
        </div>
      )}
      {countTo(POT_COUNT).map((pot) => {
        const targets = showing?.pots[pot] ?? [];
        return (
          <section key={pot}>
            <h3>
              <span>
                Pot {pot} <small>{printable(targets.find(({ name }) => name)?.name ?? "")}</small>
              </span>
              <Chooser
                label="Add a target…"
                choices={() => portChoices(patch, "input", (to) => send({ do: "map", page, pot, to }))}
              />
            </h3>
            {targets.map((target) => (
              <Target key={refText(target.to)} page={page} pot={pot} target={target} />
            ))}
          </section>
        );
      })}
    </>
  );
}
