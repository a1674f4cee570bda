// `golem run`: starts the sound first, and then each of the parts around it.
import { readBoard } from "../control/box/board-store.js";
import { LiveBox } from "../control/box/live.js";
import { resolveHome } from "../control/files/home.js";
import { PresetStore } from "../control/files/preset-store.js";
import { readSettings } from "../control/files/settings.js";
import type { Instrument } from "../control/instrument.js";
import { Performance } from "../control/performance.js";
import { refuseIfRunning, serve } from "../control/remote/server.js";
import type { LiveOptions } from "../engine/live.js";
import { quote } from "../rack/names.js";
import { UserError } from "../rack/problems.js";
import { createLog } from "./log.js";
import type { HomeOption } from "./options.js";

export interface RunOptions extends HomeOption {
  board?: string;
  audio?: LiveOptions["backend"];
  device?: string;
  port?: number;
  service?: boolean;
}

type Stop = () => unknown;

/** Starts a part that the instrument can play without, so that its failure is only a message. */
async function optional(instrument: Instrument, start: () => Promise<Stop>): Promise<Stop> {
  try {
    return await start();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    instrument.notify("error", error.message);
    return () => {};
  }
}

export async function run(name: string | undefined, options: RunOptions): Promise<void> {
  const log = createLog();
  const home = resolveHome(options.home);
  const settings = readSettings(home);
  const preset = new PresetStore(home, settings.limits).open(name ?? "default", ".");
  const board = readBoard(options.board ?? settings.board, home);
  await refuseIfRunning(home);

  let end = (): void => {};
  const ended = new Promise<void>((resolve) => {
    end = resolve;
  });
  process.once("SIGINT", end).once("SIGTERM", end).once("SIGHUP", end);

  const performance = await Performance.open({
    home,
    settings,
    audio: { backend: options.audio, device: options.device, waitForDevice: options.service },
    onNotice: ({ level, message }) => log[level](message),
    onFailure(error) {
      log.fatal(`The audio thread has stopped: ${error.message}`);
      process.exitCode = 1;
      end();
    },
  });
  const { instrument, live } = performance;
  const stops: Stop[] = [() => performance.stop()];
  try {
    const box = new LiveBox(instrument, board, () => live.status().latency_ms);
    stops.push(() => box.stop());
    // A real board that is refused should make no sound at all, and a simulated one need not be waited for.
    if (!board.simulated) await box.start();
    await performance.play(preset);
    if (board.simulated) await box.start();
    stops.push(await optional(instrument, () => serve(instrument)));
    log.info(
      `Playing ${quote(instrument.patch.name)} on ${live.status().audio}, with the board ${quote(board.name)}. Ctrl-C stops it.`,
    );
    await ended;
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}
