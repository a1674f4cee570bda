import { messageOf } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import type { OscServer } from "./server.js";

/** Listens for OSC whenever the settings give it a port. Returns what stops it. */
export async function startOsc(instrument: Instrument): Promise<() => Promise<void>> {
  let server: OscServer | undefined;
  let applied = "";
  let changing = Promise.resolve();

  const close = async (): Promise<void> => {
    await server?.close();
    server = undefined;
  };
  const apply = async (): Promise<void> => {
    const { osc } = instrument.settings;
    if (JSON.stringify(osc) === applied) return;
    applied = JSON.stringify(osc);
    await close();
    if (osc.port === undefined) return;
    server = await (await import("./server.js")).listen(instrument, osc);
    instrument.notify("info", `OSC listens on port ${server.status().port} of ${osc.host}.`);
  };
  const follow = (): void => {
    changing = changing.then(apply).catch((error) => void instrument.notify("error", messageOf(error)));
  };

  instrument.report(() => ({ osc: server?.status() ?? null }));
  instrument.on("settings", follow);
  follow();
  await changing;
  return () => {
    instrument.off("settings", follow);
    return changing.then(close);
  };
}
