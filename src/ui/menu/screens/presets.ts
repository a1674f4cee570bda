// Browsing, loading and saving presets.

import { type PresetEntry, presetName } from "../../../control/files/preset-store.js";
import { quote } from "../../../rack/names.js";
import { freeName } from "../../common/editing.js";
import type { Host } from "../screen.js";
import { askName } from "../widgets/keyboard.js";
import { list, type Row } from "../widgets/list.js";
import { confirm, textScreen } from "../widgets/text.js";

const playingName = ({ instrument }: Host): string => presetName(instrument.file ?? "");

function presetOptions(host: Host, { name, file, factory }: PresetEntry): void {
  const describe = (): void => {
    const { description, modules } = host.instrument.presets.openFile(file).patch;
    host.open(textScreen(host, name, `${description}\nModules: ${[...modules.keys()].join(", ")}`.trim()));
  };
  const restore = (): void =>
    confirm(host, "Restore", `This brings back what the last save of ${quote(name)} replaced.`, () =>
      host.store({ do: "restore", preset: name }, `Restored ${name}`),
    );
  if (factory) describe();
  else {
    list(host, name, () => [
      { label: "Description", press: describe },
      { label: "Restore previous version", press: restore },
    ]);
  }
}

/** It stays open after a load, so that presets can be tried one after another. */
export function browsePresets(host: Host): void {
  const rowOf = (entry: PresetEntry): Row => ({
    label: entry.name,
    value: entry.file === host.instrument.file ? "playing" : "",
    press: () => host.send({ do: "load", preset: entry.name }),
    hold: () => presetOptions(host, entry),
  });
  list(host, "Load", () => host.instrument.presets.list().map(rowOf), playingName(host));
}

export function saveAs(host: Host): void {
  const names = (): string[] => host.instrument.presets.list().map(({ name }) => name);
  askName(host, "Name", freeName(playingName(host) || "rack", names()), (name) => {
    const store = (): void => host.store({ do: "save", name }, `Saved ${name}`);
    if (names().includes(name)) confirm(host, "Replace", `There is already a preset ${quote(name)}.`, store);
    else store();
  });
}

export function save(host: Host): void {
  if (host.instrument.file === undefined) saveAs(host);
  else host.store({ do: "save" }, `Saved ${playingName(host)}`);
}
