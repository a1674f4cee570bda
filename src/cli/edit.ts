// `golem edit`: joins the editor to the terminal and to an instrument.
import { resolveHome } from "../control/files/home.js";
import type { Status } from "../control/instrument.js";
import { messageOf, UserError } from "../rack/problems.js";
import { Editor } from "../ui/terminal/editor.js";
import { Link } from "../ui/terminal/link.js";
import { Screen } from "../ui/terminal/screen.js";
import { attach, ENDING_SIGNALS, startSimulated } from "../ui/terminal/simulated.js";
import { warn } from "./output.js";
import type { RunOptions } from "./run.js";

export interface EditOptions extends Pick<RunOptions, "home" | "audio" | "port"> {
  fps: number;
}

/** Changes that come within this time are drawn together. */
const GATHER_MS = 8;

/** Runs the editor until the user leaves, or until it is cut off by a signal or the loss of the terminal. */
async function show(editor: Editor): Promise<"left" | "cut off"> {
  let timer: NodeJS.Timeout | undefined;
  let screen: Screen | undefined;
  const redraw = (): void => {
    if (timer) return;
    timer = setTimeout(() => {
      timer = undefined;
      screen?.paint((canvas) => editor.draw(canvas));
    }, GATHER_MS);
  };
  try {
    return await new Promise((resolve, reject) => {
      const cutOff = (): void => resolve("cut off");
      for (const signal of ENDING_SIGNALS) process.on(signal, cutOff);
      process.stdin.on("end", cutOff).on("error", cutOff);
      process.stdout.removeAllListeners("error").on("error", cutOff);
      editor.on("update", redraw).on("leave", () => resolve("left"));
      let lastKey = "";
      screen = new Screen((key) => {
        // Twice in a row does not wait its turn, so it works even if the instrument has stopped answering.
        if (key === "ctrl-c" && lastKey === key) cutOff();
        else editor.press(key).catch(reject);
        lastKey = key;
      }, redraw);
      redraw();
    });
  } finally {
    screen?.close();
  }
}

/** Nobody can be asked about unsaved edits, so they are kept under a name of their own. */
async function rescue(link: Link): Promise<void> {
  try {
    if (!((await link.execute({ do: "status" })).status as Status).edited) return;
    const time = new Date().toISOString().slice(0, 19).replace(/[T:]/g, "-");
    console.error((await link.execute({ do: "save", preset: `unsaved-${time}` })).message);
  } catch (error) {
    warn(`Could not save the rack: ${messageOf(error)}`);
  }
}

export async function edit({ home: given, audio, port, fps }: EditOptions): Promise<void> {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === "dumb") {
    throw new UserError('"golem edit" needs a terminal. Over SSH, use "ssh -t". In a script, use "golem send".');
  }
  const home = resolveHome(given);
  const link = new Link(home, 1000 / fps);
  let stop: (() => Promise<void>) | undefined;
  if (!(await attach(link))) {
    console.error("No instrument is running. Starting a simulated one...");
    const options = Object.entries({ home, audio, port }).filter(([, value]) => value !== undefined);
    stop = await startSimulated(
      link,
      options.map(([name, value]) => `--${name}=${value}`),
    );
  }

  let ending = "cut off";
  try {
    ending = await show(new Editor(link, stop !== undefined));
  } finally {
    if (stop && ending === "cut off" && link.connected) await rescue(link);
    // Whoever leaves with unsaved edits has been asked, and does not want them back at the next start.
    else if (stop && link.connected)
      await link.execute({ do: "forget_edits" }).catch((error) => warn(messageOf(error)));
    link.close();
    await stop?.();
  }
}
