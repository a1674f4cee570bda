// A value that the encoder changes, be it a module's parameter, a cable's attenuation or a setting.

import { positionOf, type ValueSpec } from "../../../rack/module-spec.js";
import { stepValue } from "../../../rack/steps.js";
import { formatValue } from "../../../rack/values.js";
import type { Control } from "../../common/controls.js";
import { BODY_TOP, footer, slider, title } from "../draw/parts.js";
import { FEW_STEPS, type Host, type Screen, type Turn } from "../screen.js";
import type { Row } from "./list.js";

export interface Field {
  readonly spec: ValueSpec;
  readonly value: number;
  /** The default is the spec's name. */
  readonly title?: string;
  /** Where cables and routings have taken it, if it has any. */
  readonly modulated?: (() => number | undefined) | undefined;
  readonly format?: ((value: number) => string) | undefined;
  set(value: number): unknown;
  /** Called when the player has finished changing it. */
  done?(): unknown;
}

const show = ({ spec, format }: Field, value: number): string => format?.(value) ?? formatValue(spec, value);

function turned({ spec, value }: Field, { steps, boost, pushed }: Turn): number {
  const isShort = spec.stepped && spec.max - spec.min <= FEW_STEPS;
  return stepValue(spec, value, isShort ? steps : steps * boost, pushed ? "fine" : "normal");
}

/** Every step is heard at once. The bar is the value that is set, and the marker is where modulation has it. */
function editor(host: Host, read: () => Field): Screen {
  let field = read();
  let changed = false;
  return {
    refresh() {
      field = read();
    },
    draw(canvas) {
      const { spec, value, modulated } = field;
      const now = modulated?.();
      title(canvas, field.title ?? spec.name, spec.choices ? `${value + 1}/${spec.choices.length}` : "", true);
      canvas.headline(show(field, value), BODY_TOP + (modulated ? 1 : 6));
      if (now !== undefined) canvas.text(`now ${show(field, now)}`, 0, 32, { align: "centre" });
      const marker = now === undefined ? undefined : positionOf(spec, now);
      slider(canvas, 42, { position: positionOf(spec, value), origin: positionOf(spec, 0), marker });
      footer(canvas, spec.description);
      canvas.moving ||= modulated !== undefined;
    },
    turn(turn) {
      const value = turned(field, turn);
      if (value === field.value) return;
      field.set(value);
      changed = true;
    },
    press: () => host.back(),
    close: () => changed && field.done?.(),
  };
}

/** A press flips a switch, and opens anything else. `read` refuses once the value's owner is gone. */
export function fieldRow(host: Host, read: () => Field): Row {
  const field = read();
  const { spec, value, modulated } = field;
  const both = (): string => `Set to ${show(field, value)}, now ${show(field, modulated?.() ?? value)}`;
  const flip = (): void => {
    field.set(value === spec.min ? spec.max : spec.min);
    field.done?.();
  };
  return {
    label: spec.name,
    value: `${modulated ? "~" : ""}${show(field, value)}`,
    about: modulated ? both : spec.description,
    press: spec.choices?.length === 2 ? flip : () => host.open(editor(host, read)),
  };
}

export function fieldOf(host: Host, { spec, value, command }: Control): Field {
  return { spec, value, set: (turned) => host.send({ ...command(turned), gesture: true }) };
}

export function controlRows(host: Host, read: () => readonly Control[]): Row[] {
  return read().map((_, index) => fieldRow(host, () => fieldOf(host, read()[index] as Control)));
}
