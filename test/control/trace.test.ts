import { expect, test } from "vitest";
import { SCOPE_SAMPLES, trace } from "../../src/control/remote/trace.js";
import { RATE, start } from "../support/rack.js";

test.each([0.016, 2])("a new scope of %f s shows only what it has recorded, from the left", async (seconds) => {
  const renderer = await start({ modules: { keys: { type: "MidiIn" } } });
  renderer.instrument.execute({ do: "midi", bytes: [0x90, 64, 100] });
  renderer.take(0.1);
  const { history } = renderer.instrument.engine.scope({ module: "keys", port: "pitch" }, "output", SCOPE_SAMPLES);
  const columns = () => trace(history, seconds * RATE, 100);
  expect(columns()).toEqual([]);
  for (const filled of [50, 100, 100]) {
    renderer.take(seconds / 2);
    expect(columns()).toEqual(Array(filled).fill([64, 64]));
  }
});
