import * as v from "valibot";
import { setGroup, ungroup } from "../../rack/edits.js";
import { groupEntries } from "../../rack/preset-shape.js";
import { flag, text } from "../../rack/shapes.js";
import { groupWarnings } from "../../rack/voices.js";
import { type Command, command } from "./command.js";

export const voiceCommands: Command[] = [
  // Makes a voice group, or changes what is given of one.
  command(
    "group",
    { name: text, ...groupEntries, modules: v.optional(groupEntries.modules), gesture: v.optional(flag) },
    (instrument, { name, gesture, ...written }) => {
      instrument.edit(setGroup(instrument.patch, name, written), { gesture: gesture && `group ${name}` });
      return { warnings: groupWarnings(instrument.patch).map(({ message }) => message) };
    },
  ),

  command("ungroup", { name: text }, (instrument, { name }) => instrument.edit(ungroup(instrument.patch, name))),
];
