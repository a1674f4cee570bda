// `golem edit` in a real terminal: a tmux server that each test starts for itself.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ask } from "../../src/control/remote/client.js";
import { WavReader } from "../../src/engine/wav/reader.js";
import { ENV, GOLEM, golem } from "../support/cli.js";
import { rms, strongest } from "../support/measure.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

/** Runs the editor between two readings of the terminal's modes, and stays open after it. */
const SCRIPT = 'echo before; stty -g > modes-1; "$@"; echo "left with $?"; stty -g > modes-2; exec cat';

async function terminal(home: string, env = {}) {
  const folder = scratchFolder();
  const server = ["-u", "-L", path.basename(folder), "-f", "/dev/null"];
  const { NO_COLOR: _, ...inherited } = process.env;
  const options = { env: { ...inherited, GOLEM_HOME: ENV.GOLEM_HOME, ...env }, encoding: "utf8" } as const;
  const tmux = (...args: string[]) => execFileSync("tmux", [...server, ...args], options);
  const editor = [process.execPath, GOLEM, "edit", "--home", home, "--audio", "null", "--port", "0"];
  tmux("new-session", "-d", "-x", "80", "-y", "24", "-c", folder, "sh", "-c", SCRIPT, "sh", ...editor);
  const socket = tmux("display", "-p", "#{socket_path}").trim();
  onTestFinished(() => {
    spawnSync("tmux", [...server, "kill-server"], options);
    fs.rmSync(socket, { force: true });
  });

  const screen = (...flags: string[]) => tmux("capture-pane", "-p", ...flags);
  const shows = (wanted: string | RegExp) => eventually(() => expect(screen()).toMatch(wanted));
  const keys = (...names: string[]) => tmux("send-keys", ...names);
  await shows("? help");
  return { folder, tmux, screen, shows, keys };
}

function presetFile(preset: object) {
  const file = path.join(scratchFolder(), "rack.json");
  fs.writeFileSync(file, JSON.stringify(preset));
  return file;
}

const TONE = {
  modules: { osc: { type: "SineOsc" }, out: { type: "Output" } },
  cables: [{ from: "osc.out", to: "out.in_l" }],
};

test("builds a sounding patch from an empty rack by the keys on screen, and its saved file renders", async () => {
  const home = scratchFolder();
  const { folder, tmux, shows, keys } = await terminal(home);
  const step = async (shown: string | RegExp, ...names: string[]) => {
    await shows(shown);
    keys(...names);
  };
  await step(/open http:\/\/localhost:\d+\/ and press Listen.*n new/s, "n");
  await step(/a +add an oscillator, such as SineOsc/, "a");
  await step("type to search", "sine", "Enter");
  await step("Press c to patch a cable", "c");
  await step("▸a new Output", "Enter");
  await step(/L ■+.*enter open/s, "Enter");
  await step("enter type", "Enter", "A3", "Enter");
  await step(/220 Hz.*s save/s, "s", "first", "Enter");
  await step("Saved", "q");

  await shows(/before.*left with 0/s);
  await expect(ask(home, { do: "status" })).rejects.toThrow("No instrument is running");
  expect(tmux("display", "-p", "#{alternate_on} #{cursor_flag}").trim()).toBe("0 1");
  const modes = (name: string) => fs.readFileSync(path.join(folder, name), "utf8");
  await eventually(() => expect(modes("modes-2")).toBe(modes("modes-1")));

  const wav = path.join(folder, "first.wav");
  expect(golem(["render", path.join(home, "presets", "first.json"), "-o", wav, "--seconds", 1]).status).toBe(0);
  const reader = new WavReader(wav);
  const left = new Float32Array(reader.frames);
  reader.read(left);
  reader.close();
  expect(rms(left)).toBeGreaterThan(0.3);
  expect(strongest(left).hz).toBeCloseTo(220, 0);
});

test("shows each module's load, and follows the window's size", async () => {
  const { home } = await running([presetFile(TONE)]);
  const { tmux, shows } = await terminal(home);
  await shows(/▸osc +[\d.]+% │/);
  tmux("resize-window", "-x", "120", "-y", "40");
  await shows(/^(.*\n){35}╰─{40}╯╰─{76}╯\n/);
  tmux("resize-window", "-x", "30", "-y", "8");
  await shows("Make the window");
  tmux("resize-window", "-x", "80", "-y", "24");
  await shows(/^(.*\n){19}╰─{25}╯╰─{51}╯\n/);
});

test("uses no colour under NO_COLOR, and still marks the cursor", async () => {
  const { home } = await running([presetFile(TONE)]);
  const colour = /\[(\d+;)*(3[0-8]|4[0-8]|9\d)[;m]/;
  expect((await terminal(home)).screen("-e")).toMatch(colour);
  const plain = (await terminal(home, { NO_COLOR: "1" })).screen("-e");
  expect(plain).not.toMatch(colour);
  expect(plain).toMatch(/7m(.\[\d+m)*osc/);
});

test("shows markup and escape codes in names as text", async () => {
  const { home } = await running([
    presetFile({ name: "^R%s\u001b]2;taken\u0007", modules: { "\u001b[2J<b>音": { type: "SineOsc" } } }),
  ]);
  const { tmux, shows } = await terminal(home);
  await shows(/\^R%s\\u001b\]2;taken\\u0007.*▸\\u001b\[2J<b>音/s);
  expect(tmux("display", "-p", "#{pane_title}")).not.toContain("taken");
});

test("outlives the instrument and finds the next one, which outlives its terminal", async () => {
  const first = await running([presetFile(TONE)]);
  const { tmux, shows, keys } = await terminal(first.home);
  await first.stop("SIGKILL");
  await shows("NOT CONNECTED");
  const second = await running([presetFile({ ...TONE, name: "Second" })], { home: first.home });
  await shows("Second");
  keys("o", "Enter", "330", "Enter");
  await shows("330 Hz");
  tmux("kill-server");
  const { blocks } = await second.status();
  await eventually(async () => expect((await second.status()).blocks).toBeGreaterThan(blocks + 1500));
  expect(await second.status()).toMatchObject({ preset: "Second", edited: true });
});

test("keeps the unsaved edits of its own instrument when the terminal is closed, and stops it", async () => {
  const home = scratchFolder();
  const { tmux, shows, keys } = await terminal(home);
  keys("n", "a", "sine", "Enter");
  await shows("▸sine_osc");
  tmux("kill-server");
  await eventually(() => expect(ask(home, { do: "status" })).rejects.toThrow("No instrument is running"));
  const kept = fs.readdirSync(path.join(home, "presets")).find((name) => name.startsWith("unsaved-"));
  expect(fs.readFileSync(path.join(home, "presets", String(kept)), "utf8")).toContain("SineOsc");
});

test("says that it needs a terminal when it has none", () => {
  expect(golem(["edit"])).toMatchObject({ status: 1, stderr: expect.stringContaining("needs a terminal") });
});
