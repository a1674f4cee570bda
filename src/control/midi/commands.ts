import { list, whole } from "../../rack/shapes.js";
import { type Command, command } from "../commands/command.js";

/** These place themselves within a block, so a score must give them before that block and not after it. */
export const SAMPLE_EXACT_COMMANDS = ["midi", "panic"];

export const midiCommands: Command[] = [
  command("midi", { bytes: list(whole(0, 255)) }, ({ midi }, { bytes }, { at }) => midi.write(bytes, at)),

  command("panic", {}, ({ midi }, _fields, { at }) => {
    midi.panic(at);
    return { message: "Ended every note." };
  }),
];
