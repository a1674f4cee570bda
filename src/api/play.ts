import type { Reply } from "../control/commands/command.js";
import { resolveHome } from "../control/files/home.js";
import { conformSettings } from "../control/files/settings.js";
import type { Notice, Status } from "../control/instrument.js";
import { Performance } from "../control/performance.js";
import type { Rack } from "./rack.js";

export interface PlayOptions {
  /** By default the first that works, and `null` if none does. */
  audio?: "alsa" | "web-audio" | "null";
  device?: string;
  sampleRate?: number;
  /** Hears of a missing device, of overload and the like. By default, warnings and errors go to standard error. */
  onNotice?: (notice: Notice) => void;
}

export interface PlayingRack {
  /** Carries out one of the commands that `golem send` takes. */
  send(command: { do: string } & Record<string, unknown>): Reply;
  /** Plays the rack as it is now. Modules that have not changed play on undisturbed. */
  update(rack: Rack): void;
  status(): Status;
  /** Fades out and lets go of the sound device. */
  stop(): Promise<void>;
}

function printNotice({ level, message }: Notice): void {
  if (level !== "info") console.error(message);
}

/** Plays a rack in real time, until it is stopped. */
export async function play(rack: Rack, options: PlayOptions = {}): Promise<PlayingRack> {
  const { audio: backend, device, sampleRate, onNotice = printNotice } = options;
  const performance = await Performance.open({
    home: resolveHome(),
    settings: conformSettings({ sample_rate: sampleRate }),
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
  return {
    send: (command) => instrument.execute(command, { directory: process.cwd() }),
    update: (edited) => instrument.edit(edited.patch),
    status: () => instrument.status(),
    stop: () => performance.stop(),
  };
}
