// MIDI learn, the controllers that it has bound, and panic.

import type { MidiStatus } from "../../../control/midi/hub.js";
import { type Patch, type PortRef, refText } from "../../../rack/patch.js";
import { isSettable } from "../../common/editing.js";
import { portsIn } from "../../common/outline.js";
import { title } from "../draw/parts.js";
import type { Host } from "../screen.js";
import { list, type Row } from "../widgets/list.js";
import { type Candidate, pickPort } from "../widgets/port-picker.js";
import { confirm, paragraph, textScreen } from "../widgets/text.js";

const midiStatus = ({ instrument }: Host): MidiStatus => instrument.status().midi as MidiStatus;

/** It closes by itself once a controller has been moved. Leaving it before that cancels. */
export function learn(host: Host, ref: PortRef): void {
  const to = refText(ref);
  const isWaiting = (): boolean => midiStatus(host).learning === to;
  host.send({ do: "learn", to });
  host.open({
    draw(canvas) {
      title(canvas, "MIDI learn", "Press: cancel");
      paragraph(canvas, `Move the knob on your controller that should set ${to}`);
    },
    press: () => host.back(),
    tick: () => isWaiting() || host.back(),
    close: () => isWaiting() && host.send({ do: "learn" }),
  });
}

function bindingRows(host: Host): Row[] {
  const bindings = host.instrument.execute({ do: "bindings" }).bindings as {
    to: string;
    channel: number;
    cc: number;
  }[];
  return bindings.map(({ to, channel, cc }) => ({
    group: "Learned",
    label: to,
    value: `CC ${cc}`,
    press: () =>
      confirm(host, "Forget", `CC ${cc} on channel ${channel} sets ${to}.`, () => host.store({ do: "unlearn", to })),
  }));
}

function showDevices(host: Host): void {
  const text = (): string => {
    const { inputs, outputs } = midiStatus(host);
    const lines = [...inputs.map((name) => `In: ${name}`), ...outputs.map((name) => `Out: ${name}`)];
    return lines.join("\n") || "No MIDI device is plugged in.";
  };
  host.open(textScreen(host, "Devices", text));
}

export function midiMenu(host: Host): void {
  const pickInput = (): void => {
    const finish = host.mark();
    const inputs = (patch: Patch): Candidate[] => portsIn(patch, "input", isSettable);
    pickPort(host, "Learn a knob for...", inputs, ({ ref }) => {
      finish();
      learn(host, ref);
    });
  };
  const panic: Row = { label: "Panic: all notes off", press: () => host.send({ do: "panic" }, "All notes are off") };
  list(host, "MIDI", () => [
    ...(host.can("panic") ? [panic] : []),
    ...(host.can("learn") ? [{ label: "Learn", press: pickInput }] : []),
    { label: "Devices", press: () => showDevices(host) },
    ...(host.can("unlearn") ? bindingRows(host) : []),
  ]);
}
