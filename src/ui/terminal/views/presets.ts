// The presets that can be loaded, and deleting the user's.

import type { PresetEntry } from "../../../control/files/preset-store.js";
import { quote } from "../../../rack/names.js";
import { refuse } from "../../../rack/problems.js";
import { factoryDescriptions } from "../../common/descriptions.js";
import { deletionQuestion } from "../../common/editing.js";
import { pick } from "../dialogs/picker.js";
import { ask } from "../dialogs/prompt.js";
import { pad } from "../draw/text.js";
import type { Host, View } from "../pane.js";
import { heading, type Row } from "../row-list.js";
import { listPresets } from "../tasks/session.js";
import { listView } from "./list-view.js";

const NAME_WIDTH = 18;

export function presetsView(host: Host): View {
  let presets: PresetEntry[] = [];
  let descriptions: Record<string, string> = {};
  const about = ({ name, file, factory }: PresetEntry): string => (factory && descriptions[name]) || file;
  // By its file, since a bare name would first be looked for in the folder that the editor was started in.
  const load = ({ name, file }: PresetEntry): unknown =>
    host.send({ do: "load", preset: file }, `Loaded ${quote(name)}. Press u to get the last rack back, edits and all.`);
  const enter = async (): Promise<void> => {
    presets = await listPresets(host);
    descriptions = factoryDescriptions(presets);
  };
  const remove = ({ name, factory }: PresetEntry): unknown => {
    const run = (): unknown => host.send({ do: "delete", preset: name }).then(enter);
    if (factory) refuse(`${quote(name)} is a factory preset, and cannot be deleted.`);
    return ask(host, "Delete it?", deletionQuestion(name), [
      { keys: ["y"], label: "delete it", run },
      { keys: ["n"], label: "keep it", run: () => {} },
    ]);
  };
  const rowOf = (preset: PresetEntry): Row => ({
    id: preset.file,
    line: (width) =>
      preset.factory ? [[pad(preset.name, NAME_WIDTH)], [` ${about(preset)}`, "dim"]] : [[pad(preset.name, width)]],
    about: about(preset),
    actions: () => [
      { keys: ["enter"], label: "load", run: () => load(preset) },
      { keys: ["x", "delete"], label: preset.factory ? "" : "delete", run: () => remove(preset) },
    ],
  });
  const section = (title: string, factory: boolean): Row[] => {
    const rows = presets.filter((preset) => preset.factory === factory).map(rowOf);
    return rows.length > 0 ? [heading(title), ...rows] : [];
  };
  const find = (): void =>
    pick(
      host,
      "Load a preset",
      presets.map((preset) => ({
        name: preset.name,
        about: about(preset),
        detail: preset.factory ? about(preset) : "",
        choose: () => load(preset),
      })),
    );
  return {
    ...listView({
      name: "Presets",
      rows: () => [...section("Yours", false), ...section("Factory", true)],
      empty: "There are no presets yet. Press s to save this rack as one.",
      actions: [{ keys: ["/"], label: "search", run: find }],
    }),
    enter,
  };
}
