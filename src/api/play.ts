import type { Reply } from "../control/commands/command.js";
import { startConnections } from "../control/connections.js";
import { writesDone } from "../control/files/background.js";
import { resolveHome } from "../control/files/home.js";
import { conformSettings, readSettings } from "../control/files/settings.js";
import type { Notice, Status } from "../control/instrument.js";
import { Performance } from "../control/performance.js";
import type { Rack } from "./rack.js";

export interface PlayOptions {
  /** By default the first that works, and `null` if none does. */
  audio?: "alsa" | "web-audio" | "null";
  device?: string;
  sampleRate?: number;
  /** The folder of the settings, presets, MIDI bindings and recordings, as for `golem run`. */
  home?: string;
  /** Hears of a missing device, of overload and the like. By default, warnings and errors go to standard error. */
  onNotice?: (notice: Notice) => void;
}

export interface PlayingRack {
  /** Carries out a command as `golem send` does, and resolves once whatever it writes is on disk. */
  send(command: { do: string } & Record<string, unknown>): Promise<Reply>;
  /** Plays the rack as it is now. Modules that have not changed play on undisturbed. */
  update(rack: Rack): void;
  status(): Status;
  /** Ends any recording, fades out and lets go of the devices. */
  stop(): Promise<void>;
}

function printNotice({ level, message }: Notice): void {
  if (level !== "info") console.error(message);
}

/** Plays a rack in real time, until it is stopped. */
export async function play(rack: Rack, options: PlayOptions = {}): Promise<PlayingRack> {
  const { audio: backend, device, sampleRate, onNotice = printNotice } = options;
  const home = resolveHome(options.home);
  const settings = readSettings(home);
  const performance = await Performance.open({
    home,
    settings: conformSettings({ ...settings, sample_rate: sampleRate ?? settings.sample_rate }),
    audio: { backend, device },
    onNotice,
    onFailure: ({ message }) => onNotice({ level: "error", message: `The audio thread has stopped: ${message}` }),
  });
  try {
    await performance.play({ patch: rack.patch, warnings: rack.warnings });
  } catch (error) {
    await performance.stop();
    throw error;
  }
  const { instrument } = performance;
  const stops = [writesDone, () => performance.stop(), ...(await startConnections(performance))];
  return {
    send: (command) => instrument.perform(command, { directory: process.cwd() }),
    update: (edited) => instrument.edit(edited.patch),
    status: () => instrument.status(),
    async stop() {
      for (const stop of stops.splice(0).reverse()) await stop();
    },
  };
}
