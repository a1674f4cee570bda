import type { ReactNode } from "react";
import type { Control } from "../../../common/controls.js";
import { Field } from "../controls/field.js";
import { send, sendLatest } from "../link/control.js";

/** `of` tells these controls from those of anything else. */
export function Controls({ of, controls }: { of: string; controls: readonly Control[] }): ReactNode {
  return controls.map(({ spec, value, command }) => {
    const set = (next: number): Promise<unknown> =>
      spec.choices ? send(command(next)) : sendLatest(`${of} ${spec.name}`, { ...command(next), gesture: true });
    return <Field key={spec.name} spec={spec} value={value} set={set} />;
  });
}
