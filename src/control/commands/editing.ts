// The commands that change the rack while it plays.
import * as v from "valibot";
import { moduleLibrary } from "../../engine/catalog.js";
import { cableWarning, readCable } from "../../rack/cables.js";
import {
  addModule,
  configure,
  connect,
  disconnect,
  freeId,
  removeModule,
  route,
  setValue,
  unroute,
  withState,
} from "../../rack/edits.js";
import { findType } from "../../rack/library.js";
import { quote } from "../../rack/names.js";
import { sameEnds } from "../../rack/patch.js";
import { findModule } from "../../rack/ports.js";
import { cableEntries, moduleEntries, routingEntries, settingShape, valueShape } from "../../rack/preset-shape.js";
import { flag, number, text } from "../../rack/shapes.js";
import { filesIn } from "../files/named-files.js";
import { type Command, command } from "./command.js";

/** Marks one step of a knob's turn, which is undone together with the steps just before it. */
const gesture = v.optional(flag);
const ends = { from: text, to: text };

export const editingCommands: Command[] = [
  command("set", { to: text, value: valueShape, gesture }, (instrument, { to, value, gesture }) => {
    instrument.edit(setValue(instrument.patch, to, value), { gesture: gesture && to });
  }),

  command("level", { value: number(0, 1), gesture }, (instrument, { value, gesture }) => {
    instrument.edit({ ...instrument.patch, masterLevel: value }, { gesture: gesture && "level" });
  }),

  command("add", { id: v.optional(text), ...moduleEntries }, (instrument, { id: wanted, ...module }, { directory }) => {
    const library = moduleLibrary();
    const id = wanted ?? freeId(instrument.patch, findType(library, module.type).type);
    instrument.edit(addModule(instrument.patch, library, id, module, filesIn(directory ?? instrument.presets.folder)));
    return { id, message: `Added ${quote(id)}.` };
  }),

  command(
    "configure",
    { id: text, setting: text, value: v.nullable(settingShape) },
    (instrument, change, { directory }) => {
      instrument.edit(
        configure(instrument.patch, moduleLibrary(), change, filesIn(directory ?? instrument.presets.folder)),
      );
    },
  ),

  command("remove", { id: text }, (instrument, { id }) => instrument.edit(removeModule(instrument.patch, id))),

  command("connect", { ...cableEntries, gesture }, (instrument, { gesture, ...written }) => {
    const patch = connect(instrument.patch, written);
    instrument.edit(patch, { gesture: gesture && `cable ${written.from} ${written.to}` });
    const wanted = readCable(patch, written);
    const cable = patch.cables.find((other) => sameEnds(other, wanted));
    const warning = cable && cableWarning(patch, cable);
    return { warnings: warning ? [warning] : [] };
  }),

  command("disconnect", ends, (instrument, { from, to }) => instrument.edit(disconnect(instrument.patch, from, to))),

  command("route", { ...routingEntries, gesture }, (instrument, { gesture, ...written }) => {
    instrument.edit(route(instrument.patch, written), { gesture: gesture && `routing ${written.from} ${written.to}` });
  }),

  command("unroute", ends, (instrument, { from, to }) => instrument.edit(unroute(instrument.patch, from, to))),

  // A fresh module takes the place of the old one behind a fade, which is why resetting does not click.
  command("reset", { id: v.optional(text) }, (instrument, { id: name }) => {
    const id = name === undefined ? undefined : findModule(instrument.patch, name)[0];
    const patch = withState(instrument.patch, (other) => (id === undefined || other === id ? {} : undefined));
    instrument.edit(patch, id === undefined ? { replace: true } : { restart: [id] });
  }),

  command("undo", {}, (instrument) => instrument.undo()),
  command("redo", {}, (instrument) => instrument.redo()),
];
