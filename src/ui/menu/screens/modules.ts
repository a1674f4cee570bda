// The rack's modules: adding one, and each one's knobs and jacks.

import { moduleLibrary } from "../../../engine/catalog.js";
import type { ModuleSpec, PortSpec, SettingSpec } from "../../../rack/module-spec.js";
import { quote } from "../../../rack/names.js";
import { findModule } from "../../../rack/ports.js";
import { configureCommand, settingText } from "../../common/config.js";
import { addCommand, families } from "../../common/editing.js";
import { outline } from "../../common/outline.js";
import type { Host } from "../screen.js";
import { list, type Row } from "../widgets/list.js";
import { confirm } from "../widgets/text.js";
import { isKnob, jackRow, knobRow } from "./port.js";

function settingRow(host: Host, id: string, setting: SettingSpec, shown: string): Row {
  const { name, description, choices = [] } = setting;
  const choose = (choice: string): void => {
    host.back();
    if (choice !== shown) host.send(configureCommand(id, setting, choice));
  };
  const rows = (): Row[] => choices.map((label) => ({ label, about: description, press: () => choose(label) }));
  return { group: "Config", label: name, value: shown, about: description, press: () => list(host, name, rows, shown) };
}

function moduleRows(host: Host, id: string): Row[] {
  const { spec, config } = findModule(host.instrument.patch, id)[1];
  const { inputs, outputs } = spec;
  const jacks = (group: string, ports: readonly PortSpec[]): Row[] =>
    ports.map((port) => ({ ...jackRow(host, id, port), group }));
  const remove = (): void =>
    confirm(host, "Remove", `This removes ${quote(id)}, with its cables and routings.`, () =>
      host.send({ do: "remove", id }, `Removed ${id}`),
    );
  const reset = (): unknown => host.send({ do: "reset", id }, `Reset ${id}`);
  return [
    ...inputs.filter(isKnob).map((port) => knobRow(host, { module: id, port: port.name })),
    ...jacks(
      "Inputs",
      inputs.filter((port) => !isKnob(port)),
    ),
    ...jacks("Outputs", outputs),
    ...spec.config
      .filter(({ choices }) => choices)
      .map((setting) => settingRow(host, id, setting, settingText(config, setting))),
    { group: "Module", label: "Reset", about: "Clears its memory", press: reset },
    { group: "Module", label: "Remove", about: "Takes it out of the rack", press: remove },
  ];
}

export function openModule(host: Host, id: string): void {
  list(host, id, () => moduleRows(host, id));
}

function addModule(host: Host): void {
  const finish = host.mark();
  const typeRow = ({ type, summary }: ModuleSpec): Row => ({
    label: type,
    about: summary,
    press() {
      const id = host.send(addCommand(type)).id as string;
      finish();
      openModule(host, id);
    },
  });
  list(host, "Add a module", () =>
    families(moduleLibrary()).map(([family, specs]) => ({
      label: family,
      value: ">",
      about: specs.map(({ type }) => type).join(", "),
      press: () => list(host, `Add: ${family}`, () => specs.map(typeRow)),
    })),
  );
}

/** In signal order. One that leads to no output is marked, as turning its knobs changes nothing. */
export function listModules(host: Host): void {
  list(host, "Modules", () => {
    const { modules, heard } = outline(host.instrument.patch);
    return [
      { label: "+ Add a module", press: () => addModule(host) },
      ...modules.map(([id]) => ({
        label: id,
        value: heard.has(id) ? "" : "unheard",
        press: () => openModule(host, id),
      })),
    ];
  });
}
