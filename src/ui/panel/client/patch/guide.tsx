import type { ReactNode } from "react";
import { printable } from "../../../../rack/names.js";
import { refText } from "../../../../rack/patch.js";
import { hasOutput } from "../../../common/outline.js";
import { addModule } from "./edits.js";
import { useEditor } from "./state.js";
import { useWiring } from "./use-graph.js";

/** Says what a cable in the hand will do, or else what a rack that cannot sound yet needs next. */
export function Guide({ add }: { add(): void }): ReactNode {
  const patch = useWiring();
  const pulling = useEditor((state) => state.pulling);
  const over = useEditor((state) => state.over);
  const makes = useEditor((state) => state.makes);
  const say = (text: string, action?: ReactNode): ReactNode => (
    <p className="guide" role="status" data-verdict={over?.verdict}>
      {printable(text)} {action}
    </p>
  );
  const button = (label: string, onClick: () => unknown): ReactNode => (
    <button type="button" className="primary" onClick={onClick}>
      {label}
    </button>
  );

  if (over) return say(over.reason ?? `${over.from} → ${over.to}: ${over.port.description}`);
  if (pulling)
    return say(`A ${makes} from ${refText(pulling.ref)}. Take it to a bright jack; a dim one tells why not.`);
  if (patch.modules.size === 0)
    return say("The rack is empty. Start with an oscillator.", button("Choose a module", add));
  if (!hasOutput(patch))
    return say(
      "A rack is heard through an Output.",
      button("Add an Output", () => addModule("Output")),
    );
  const isFed = patch.cables.some(({ to }) => patch.modules.get(to.module)?.spec.type === "Output");
  return isFed ? null : say("Drag a cable from a jack on a module's right to the Output's in_l.");
}
