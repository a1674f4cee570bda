// Browsing, loading, saving and deleting presets.

import path from "node:path";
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
  const remove = (): void =>
    confirm(host, "Delete", `${quote(name)} moves to "Deleted presets", at the end of the list.`, () => {
      host.store({ do: "delete", preset: name }, `Deleted ${name}`);
      host.back();
    });
  if (factory) describe();
  else {
    list(host, name, () => [
      { label: "Description", press: describe },
      { label: "Restore previous version", press: restore },
      { label: "Delete", press: remove },
    ]);
  }
}

function listDeleted(host: Host): void {
  const rowOf = ({ name, file }: PresetEntry): Row => ({
    label: name,
    about: "Press to bring it back",
    press: () => host.store({ do: "restore", preset: path.basename(file) }, `Restored ${name}`),
  });
  list(host, "Deleted presets", () => host.instrument.presets.deleted().map(rowOf));
}

/** It stays open after a load, so that presets can be tried one after another. */
export function browsePresets(host: Host): void {
  const rowOf = (entry: PresetEntry): Row => ({
    label: entry.name,
    value: entry.file === host.instrument.file ? "playing" : "",
    press: () => host.send({ do: "load", preset: entry.name }),
    hold: () => presetOptions(host, entry),
  });
  const deleted: Row = { label: "Deleted presets", id: "/deleted", press: () => listDeleted(host) };
  const rows = (): Row[] => {
    const { presets } = host.instrument;
    return [...presets.list().map(rowOf), ...(presets.deleted().length > 0 ? [deleted] : [])];
  };
  list(host, "Load", rows, playingName(host));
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
