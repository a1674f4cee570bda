import * as v from "valibot";
import { quote } from "../../rack/names.js";
import { list, text, whole } from "../../rack/shapes.js";
import { type Command, command } from "../commands/command.js";
import { ccShape, channelShape, targetEntries } from "./bindings-file.js";

/** These place themselves within a block, so a score must give them before that block and not after it. */
export const SAMPLE_EXACT_COMMANDS = ["midi", "panic"];

export const midiCommands: Command[] = [
  command("midi", { bytes: list(whole(0, 255)) }, ({ midi }, { bytes }, { at }) => midi.write(bytes, at)),

  command("panic", {}, ({ midi }, _fields, { at }) => {
    midi.panic(at);
    return { message: "Ended every note." };
  }),

  // Without `to` it cancels. With `cc` it binds at once, which needs no hand on the controller.
  command(
    "learn",
    { ...targetEntries, to: v.optional(text), cc: v.optional(ccShape), channel: v.optional(channelShape, 1) },
    ({ midi: { bindings } }, { to, cc, channel, ...range }) => {
      if (to !== undefined && cc !== undefined) return { message: bindings.bind({ channel, cc }, { to, ...range }) };
      bindings.learn(to === undefined ? undefined : { to, ...range });
      return { message: to === undefined ? "Stopped learning." : `Move the controller that is to turn ${quote(to)}.` };
    },
  ),

  command("unlearn", { to: text }, ({ midi }, { to }) => {
    midi.bindings.unbind(to);
    return { message: `No controller turns ${quote(to)} now.` };
  }),

  command("bindings", {}, ({ midi }) => ({ bindings: midi.bindings.list() })),
];
