import { UserError } from "../../../rack/problems.js";
import { levelControl } from "../../common/controls.js";
import { describeTravel, type Way } from "../../common/undo.js";
import type { Host } from "../screen.js";
import { fieldOf, fieldRow } from "../widgets/field.js";
import { list, type Row } from "../widgets/list.js";
import { confirm } from "../widgets/text.js";
import { listCables } from "./cables.js";
import { jackMonitor } from "./jacks.js";
import { midiMenu } from "./midi.js";
import { listModules } from "./modules.js";
import { listPages } from "./pots.js";
import { browsePresets, save, saveAs } from "./presets.js";
import { listRoutings } from "./routings.js";
import { pickScope } from "./scope.js";
import { percent, settingsMenu } from "./settings.js";
import { listLoads, listMessages, recordRow, showAddress, shutDown } from "./system.js";
import { listGroups } from "./voices.js";

function newRack(host: Host): void {
  confirm(host, "Clear", "This starts an empty rack. Undo brings the present one back.", () => {
    host.send({ do: "new" });
    host.home();
    mainMenu(host, "Modules");
    listModules(host);
  });
}

function travel(host: Host, way: Way): void {
  const left = host.instrument.patch;
  try {
    host.send({ do: way });
    host.say(describeTravel(way, left, host.instrument.patch));
  } catch (error) {
    // Coming to the end of the history is no fault.
    if (!(error instanceof UserError)) throw error;
    host.say(error.message);
  }
}

function rows(host: Host): (Row | false)[] {
  const { instrument } = host;
  const { modules, cables, routings, pages, voices } = instrument.patch;
  const row = (label: string, open: (host: Host) => void, count = 0): Row => ({
    label,
    value: count > 0 ? String(count) : "",
    press: () => open(host),
  });
  const level = fieldRow(host, () => ({
    ...fieldOf(host, levelControl(instrument.patch.masterLevel)),
    title: "Level",
    format: percent,
  }));
  return [
    row("Load", browsePresets),
    row("Save", save),
    row("Save as", saveAs),
    row("Modules", listModules, modules.size),
    row("Cables", listCables, cables.length),
    row("Routings", listRoutings, routings.length),
    row("Pot pages", listPages, pages.length),
    row("Voice groups", listGroups, voices.size),
    row("Undo", () => travel(host, "undo")),
    row("Redo", () => travel(host, "redo")),
    { ...level, label: "Level", about: undefined },
    row("Scope", pickScope),
    row("Jacks", jackMonitor),
    host.can("record") && recordRow(host),
    (host.can("panic") || host.can("learn")) && row("MIDI", midiMenu),
    row("New rack", newRack),
    row("Settings", settingsMenu),
    host.can("loads") && row("Processor load", listLoads),
    row("Messages", listMessages, host.messages.texts.length),
    row("Address", showAddress),
    host.can("shutdown") && row("Shut down", shutDown),
  ];
}

export function mainMenu(host: Host, start?: string): void {
  list(host, "Menu", () => rows(host).filter((row) => row !== false), start);
}
