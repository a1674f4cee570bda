import { describe, expect, test } from "vitest";
import { openAlsa } from "../../../src/engine/audio/alsa/open.js";
import { choose } from "../../../src/engine/audio/choose.js";
import { Keeper } from "../../../src/engine/audio/keeper.js";
import { openNull } from "../../../src/engine/audio/null.js";
import { Signals } from "../../../src/engine/audio/signals.js";
import { UserError } from "../../../src/rack/problems.js";
import { FakeAlsa, FakeCard } from "./fake-alsa.js";

async function keeping(cards, wish = {}) {
  const alsa = new FakeAlsa(cards);
  const notices: string[] = [];
  const notify = (level, message) => notices.push(`${level}: ${message}`);
  const backends = {
    usual: async () => ["alsa", "web-audio"],
    async open(backend, request) {
      if (backend === "web-audio") throw new UserError("Web Audio is missing.");
      return backend === "alsa" ? openAlsa(request, alsa, alsa.ids) : openNull();
    },
  };
  const signals = new Signals();
  const playedOn: string[] = [];
  const playOn = ({ backend }) => {
    playedOn.push(backend);
    signals.offer();
    signals.take();
  };
  const choice = await choose({ sampleRate: 48000, ...wish }, notify, backends);
  const keeper = new Keeper(choice, { signals, playOn, notify });
  keeper.begin();
  let nowMs = 0;
  const pass = async (ms) => {
    for (const end = nowMs + ms; nowMs < end; nowMs += 100) await keeper.check(nowMs);
  };
  return { alsa, keeper, signals, notices, playedOn, pass };
}

describe("with no card", () => {
  test("it says what each back end lacks, and runs on null", async () => {
    const { notices, playedOn, keeper } = await keeping({});
    expect(notices).toEqual([expect.stringMatching(/No sound card.*Web Audio is missing.*"null"/)]);
    expect([playedOn, keeper.waitingFor]).toEqual([["null"], null]);
  });

  test.each([{ backend: "alsa" }, { backend: "web-audio" }, { device: "Zero" }])(
    "naming %o is an error",
    async (wish) => {
      await expect(keeping({}, wish)).rejects.toThrow(UserError);
    },
  );
});

test.each([{ periodFrames: 48 }, { periodFrames: 0 }, { periodFrames: 8192 }, { periods: 1 }, { periods: 2.5 }])(
  "%o is refused, even when waiting",
  async (wish) => {
    await expect(keeping({}, { ...wish, waitForDevice: true })).rejects.toThrow(/cannot be .* Use /);
  },
);

test("a late card is waited for, and another is not taken in its place", async () => {
  const { alsa, keeper, notices, playedOn, pass } = await keeping(
    { Device: new FakeCard() },
    { backend: "alsa", device: "Zero", waitForDevice: true },
  );
  await pass(10_000);
  expect([playedOn, keeper.waitingFor]).toEqual([["null"], "Zero"]);
  alsa.cards.Zero = new FakeCard();
  await pass(700);
  expect([playedOn, keeper.current.device]).toEqual([["null", "alsa"], "hw:CARD=Zero"]);
  await pass(10_000);
  expect(notices).toEqual([expect.stringMatching(/^warn.*Waiting/), expect.stringMatching(/^info: Playing on/)]);
});

test("a lost card is closed, said once, and taken up when it returns", async () => {
  const { alsa, keeper, signals, notices, playedOn, pass } = await keeping({
    Device: new FakeCard(),
    Zero: new FakeCard(),
  });
  delete alsa.cards.Zero;
  signals.lose();
  await pass(10_000);
  expect([alsa.pcms.size, keeper.current.handover.backend]).toEqual([0, "null"]);
  alsa.cards.Zero = new FakeCard();
  await pass(10_000);
  expect([playedOn, keeper.current.device]).toEqual([["alsa", "alsa"], "hw:CARD=Zero"]);
  expect(notices).toEqual([expect.stringMatching(/^error.*is lost/), expect.stringMatching(/^info: Playing on/)]);
});

test("a card that opens but never plays is said once", async () => {
  const { signals, notices, playedOn, pass } = await keeping({ Zero: new FakeCard() });
  for (let attempt = 0; attempt < 5; attempt++) {
    signals.lose();
    await pass(2000);
  }
  expect(playedOn).toHaveLength(6);
  expect(notices).toHaveLength(1);
});

test("a card that turns up while stopping is closed again", async () => {
  const { alsa, keeper, playedOn } = await keeping({}, { backend: "alsa", waitForDevice: true });
  alsa.cards.Zero = new FakeCard();
  const checking = keeper.check(1000);
  keeper.retire();
  await checking;
  expect([playedOn, alsa.pcms.size]).toEqual([["null"], 0]);
});
