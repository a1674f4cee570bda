// Starting afresh, undoing, saving and leaving.

import type { PresetEntry } from "../../../control/files/preset-store.js";
import type { Status } from "../../../control/instrument.js";
import { printable, quote } from "../../../rack/names.js";
import { refuse } from "../../../rack/problems.js";
import { levelControl } from "../../common/controls.js";
import { describeTravel, type Way } from "../../common/undo.js";
import { Entry } from "../dialogs/entry.js";
import { form } from "../dialogs/form.js";
import { ask, prompt } from "../dialogs/prompt.js";
import type { Host } from "../pane.js";

export async function listPresets({ link }: Host): Promise<PresetEntry[]> {
  return (await link.execute({ do: "presets" })).presets as PresetEntry[];
}

export async function newRack(host: Host): Promise<void> {
  await host.send({ do: "new" }, "Started an empty rack. Press u to get the last one back.");
  host.reveal();
}

export async function travel(host: Host, way: Way): Promise<void> {
  const left = host.link.patch;
  const { warnings = [] } = await host.send({ do: way });
  if (warnings.length === 0) host.say("info", `${printable(describeTravel(way, left, host.link.patch))}.`);
}

export function masterLevel(host: Host): void {
  form(host, "Master", () => [levelControl(host.link.patch.masterLevel)]);
}

/** Under its own name the rack goes back to its file. Another preset is replaced only after asking. */
export function save(host: Host, then: () => unknown): void {
  const { name: present } = host.link.patch;
  const write = async (name?: string): Promise<void> => {
    await host.send({ do: "save", name });
    await then();
  };
  prompt(host, {
    title: "Save as",
    about: "A name for the preset. It is saved among your own, in the instrument's home folder.",
    entry: new Entry(present, present !== ""),
    async accept(name) {
      if (name === "") refuse("Type a name for the preset.");
      if (name === present) return write();
      const stem = name.replace(/\.jsonc?$/i, "");
      if (!(await listPresets(host)).some((preset) => preset.name === stem && !preset.factory)) return write(name);
      ask(host, "Replace it?", `You already have a preset named ${quote(stem)}.`, [
        { keys: ["y"], label: "replace it", run: () => write(name) },
        { keys: ["n"], label: "choose another name", run: () => save(host, then) },
      ]);
    },
  });
}

export async function leave(host: Host, stopsInstrument: boolean, go: () => unknown): Promise<unknown> {
  if (!stopsInstrument || !host.link.connected) return go();
  const { edited } = (await host.link.execute({ do: "status" })).status as Status;
  if (!edited) return go();
  return ask(host, "Save before leaving?", "Leaving stops the simulated instrument, and the rack has unsaved edits.", [
    { keys: ["s"], label: "save, then leave", run: () => save(host, go) },
    { keys: ["d"], label: "leave without saving", run: go },
  ]);
}
