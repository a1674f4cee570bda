// `golem run`: starts the sound first, and then each of the parts around it.

import { optional, type Stop, startConnections } from "../control/connections.js";
import { resolveHome } from "../control/files/home.js";
import { Performance } from "../control/performance.js";
import { refuseIfRunning, serve } from "../control/remote/server.js";
import { chooseBoard, insistOn } from "../control/service/board.js";
import { Lifetime } from "../control/service/lifetime.js";
import { keepSpareSettings, salvageSettings } from "../control/service/salvage.js";
import type { LiveOptions } from "../engine/live.js";
import { quote } from "../rack/names.js";

import { createLog } from "./log.js";
import type { HomeOption } from "./options.js";

export interface RunOptions extends HomeOption {
  board?: string;
  audio?: LiveOptions["backend"];
  device?: string;
  port?: number;
  service?: boolean;
}

export async function run(name: string | undefined, options: RunOptions): Promise<void> {
  const { service = false } = options;
  const log = createLog(service);
  const home = resolveHome(options.home);
  const { settings, problem } = salvageSettings(home);
  const { board, problem: boardProblem } = chooseBoard(options.board ?? settings.board, home, service);
  await refuseIfRunning(home);

  const lifetime = new Lifetime(home, service, log.fatal);
  const stops: Stop[] = [];
  let failure: unknown;
  try {
    const performance = await Performance.open({
      home,
      settings,
      audio: { backend: options.audio, device: options.device, waitForDevice: service },
      onNotice: ({ level, message }) => log[level](message),
      onFailure: (error) => lifetime.fail(`The audio thread has stopped: ${error.message}`),
    });
    const { instrument, live } = performance;
    stops.push(() => performance.stop());
    // In a terminal, a real board that is refused should make no sound at all. Otherwise the sound comes first.
    const boardFirst = !board.simulated && !service;
    if (!boardFirst) await lifetime.play(performance, name);
    const box = new (await import("../control/box/live.js")).LiveBox(instrument, board, () => live.status().latency_ms);
    if (!service) await box.start();
    stops.push(service ? await insistOn(box, instrument) : () => box.stop());
    if (boardFirst) await lifetime.play(performance, name);
    log.open();
    for (const message of [problem, boardProblem]) if (message) instrument.notify("error", message);
    if (!problem) void keepSpareSettings(home);

    stops.push(...(await startConnections(performance)));
    stops.push(await optional(instrument, () => serve(instrument)));
    if (board.screen) {
      stops.push(await optional(instrument, async () => (await import("../ui/menu/start.js")).startMenu(box)));
    }
    const openPanel = async (): Promise<Stop> => {
      const panel = await (await import("../ui/panel/server.js")).startPanel(box, options.port);
      log.info(`The panel is at ${panel.address}`);
      return panel.stop;
    };
    stops.push(await optional(instrument, openPanel));
    lifetime.announce(performance);
    const playing = `Playing ${quote(instrument.patch.name)} on ${live.status().audio}, with the board ${quote(board.name)}.`;
    log.info(service ? playing : `${playing} Ctrl-C stops it.`);
    await lifetime.ended;
  } catch (error) {
    failure = error;
    throw error;
  } finally {
    // The rack is saved while the sound fades.
    const saving = lifetime.close(failure);
    for (const stop of stops.reverse()) await stop();
    await saving;
  }
}
