import type { ReactNode } from "react";
import type { PortSpec } from "../../../../rack/module-spec.js";
import { printable } from "../../../../rack/names.js";
import { POT_COUNT } from "../../../../rack/pages.js";
import { refText } from "../../../../rack/patch.js";
import { linksAt } from "../../../common/outline.js";
import { type Choice, Chooser, Field } from "../controls/field.js";
import { countTo } from "../faceplate/pots.js";
import { send, setInput } from "../link/control.js";
import { usePatch, useRack } from "../link/store.js";
import { join, offersFor } from "../patch/edits.js";
import { hasKnob, useModulated } from "../patch/module-node.js";
import { type LinkKind, type Port, useEditor } from "../patch/state.js";
import { LinkList } from "./links.js";
import { Scope } from "./scope.js";

export function InputField({ id, port }: { id: string; port: PortSpec }): ReactNode {
  const to = refText({ module: id, port: port.name });
  const value = useRack(({ patch }) => patch.modules.get(id)?.params[port.name] ?? port.default);
  return <Field spec={port} value={value} mark={useModulated(to)} set={(next) => setInput(to, next)} />;
}

export function PortDetails({ at, port }: { at: Port; port: PortSpec }): ReactNode {
  const patch = usePatch();
  const page = useRack((state) => state.page);
  const name = refText(at.ref);
  const isInput = at.direction === "input";
  const linkChoices = (kind: LinkKind) => (): Choice[] =>
    offersFor(patch, kind, at)
      .toSorted((a, b) => Number(a.verdict === "no") - Number(b.verdict === "no"))
      .map((offer) => ({
        name: refText(offer.ref),
        note:
          offer.verdict === "yes"
            ? offer.port.type
            : offer.verdict === "no"
              ? "does not fit"
              : `${offer.port.type}, ${offer.verdict === "warn" ? "with a warning" : "as feedback"}`,
        choose: () => join(kind, offer),
      }));
  const potChoices = (): Choice[] =>
    countTo(POT_COUNT).map((pot) => ({
      name: `Pot ${pot}`,
      note: patch.pages[page - 1]?.pots[pot]?.map(({ to }) => refText(to)).join(", ") || "free",
      choose: async () => (await send({ do: "map", pot, to: name })) && useEditor.setState({ tab: "Pots" }),
    }));

  return (
    <>
      <h2>
        {printable(name)}{" "}
        <small>
          {port.type} {at.direction}
        </small>
      </h2>
      {hasKnob(port) ? <InputField id={at.ref.module} port={port} /> : <p>{port.description}</p>}
      <Scope name={name} port={port} />
      <LinkList {...linksAt(patch, at.ref, at.direction)} />
      <Chooser label={isInput ? "Cable from…" : "Cable to…"} choices={linkChoices("cable")} />
      {port.type !== "spectrum" && (
        <Chooser label={isInput ? "Modulate by…" : "Modulate…"} choices={linkChoices("routing")} />
      )}
      {hasKnob(port) && <Chooser label="Put on a pot…" choices={potChoices} />}
    </>
  );
}
