import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { previousOf } from "../../src/control/files/versions.js";
import { Client } from "../../src/control/remote/client.js";
import { ENV, GOLEM, golem } from "../support/cli.js";
import { dumpOf, packVoices } from "../support/dx7.js";
import { levelIn, messages, put, tone } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";
import { startSshd } from "./sshd.js";

/** Runs in a process group of its own, so that `abort` takes its ssh with it, as a lost connection would. */
function launch(command: string, args: string[], input = "") {
  const child = spawn(command, args, { env: ENV, detached: true });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  child.stdin.on("error", () => {}).end(input);
  const done = once(child, "close").then(([status]) => ({ status, output }));
  const abort = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    return done;
  };
  onTestFinished(async () => void (await abort()));
  return { done, abort, output: () => output };
}

async function box() {
  const [home, desk] = [scratchFolder(), scratchFolder()];
  const file = put(home, "presets/a.json", tone(0.1));
  const [config, run] = await Promise.all([startSshd(home), running(["a"], { home })]);
  const client = await Client.connect(home);
  onTestFinished(() => client.close());
  const heard = { levels: [], quietest: 1 };
  await eventually(async () => expect((await run.status()).peaks[0]).toBeGreaterThan(0.09));
  client.on("message", ({ rack, live }) => {
    const level = rack?.modules.out.params.level;
    if (rack && level !== heard.levels.at(-1)) heard.levels.push(level);
    if (live) heard.quietest = Math.min(heard.quietest, live.status.peaks[0]);
  });
  client.follow({ interval_ms: 20 });
  return {
    ...run,
    desk,
    file,
    config,
    heard,
    reaches: (level: number) => eventually(() => expect(heard.levels.at(-1)).toBe(level)),
    errors: async () => messages(await run.status()),
    remote: (...args: string[]) => launch(process.execPath, [GOLEM, ...args, "-F", config]),
  };
}

it("scp, sftp and rsync each edit the playing preset, with no gap", async () => {
  const { desk, file, config, heard, reaches } = await box();
  const local = path.join(desk, "a.json");
  const ways = [
    () => launch("scp", ["-F", config, local, `box:${file}`]),
    () => launch("scp", ["-O", "-F", config, local, `box:${file}`]),
    () => launch("sftp", ["-F", config, "-b", "-", "box"], `put ${local} ${file}\n`),
    () => launch("rsync", ["-I", "-e", `ssh -F ${config}`, local, `box:${file}`]),
  ];
  for (const [index, upload] of ways.entries()) {
    put(desk, "a.json", tone((index + 2) / 10));
    expect(await upload().done).toMatchObject({ status: 0 });
    await reaches((index + 2) / 10);
  }
  expect(heard.levels).toEqual([0.1, 0.2, 0.3, 0.4, 0.5]);
  expect(heard.quietest).toBeGreaterThan(0.05);
});

it("a slow upload plays only when it is whole, and an aborted one never", async () => {
  const { desk, home, file, config, heard, reaches, errors, output } = await box();
  // Old and new are of one length, so each stage of writing one over the other is a valid preset.
  const long = (digit: string) => `{"description": "${digit.repeat(60_000)}", ${JSON.stringify(tone(0.2)).slice(1)}`;
  const slowly = (content: string, kilobits: number) =>
    launch("scp", ["-O", "-l", `${kilobits}`, "-F", config, put(desk, "a.json", content), `box:${file}`]);
  put(home, "presets/a.json", long("a"));
  await reaches(0.2);
  await slowly(long("b").replace("0.2", "0.3"), 160).done;
  await reaches(0.3);
  expect(output().match(/with the changes/g)).toHaveLength(2);

  const aborted = slowly(long("c".repeat(10)), 400);
  await eventually(() => expect(fs.statSync(file).size).toBeGreaterThan(70_000));
  await aborted.abort();
  await eventually(async () => expect(await errors()).toEqual([expect.stringContaining("a.json:1: ")]));
  expect(golem(["status", "--home", home]).stdout).toMatch(/Error .*a\.json:1: /);
  expect(output()).toMatch(/error: .*a\.json:1: /);

  await slowly(JSON.stringify(tone(0.4)), 400).done;
  await reaches(0.4);
  expect([heard.levels, await errors()]).toEqual([[0.1, 0.2, 0.3, 0.4], []]);
  expect(heard.quietest).toBeGreaterThan(0.05);
});

it("pushes a preset with its files, under any name, and pulls a backup that plays", async () => {
  const { desk, home, remote, status } = await box();
  const name = "it's $(a) `b`; & é";
  const bank = (bank: string) => ({ type: "PlaitsOscillator", config: { bank } });
  for (const where of ["set/banks/in.syx", "out.syx"]) put(desk, where, dumpOf(packVoices()));
  const modules = { ...tone(0.2).modules, near: bank("banks/in.syx"), far: bank("../out.syx") };
  const local = put(desk, `set/${name}.json`, tone(0.2, { modules }));

  expect(await remote("push", local, "box").done).toEqual({ status: 0, output: `box: "${name}" is in the menu.\n` });
  expect((await status()).preset).toBe("a");
  expect((await remote("push", local, "box", "--play").done).output).toContain("is playing");
  expect(await status()).toMatchObject({ preset: name, modules: 4 });
  expect(fs.existsSync(path.join(home, "out.syx"))).toBe(false);

  const backup = path.join(desk, "backup");
  put(home, "settings.json", { pickup: "jump" });
  expect(await remote("pull", "box", backup).done).toMatchObject({ status: 0 });
  expect(golem(["check", name, "a", "--home", backup])).toMatchObject({ status: 0 });
  expect(fs.readFileSync(path.join(backup, "settings.json"), "utf8")).toContain("jump");
});

it("a watched push follows the file, and stores nothing that either end refuses", async () => {
  const { desk, home, file, remote, reaches } = await box();
  const commented = `// Mine\n${JSON.stringify(tone(0.2))}`;
  const watch = remote("push", put(desk, "a.json", commented), "box", "--watch");
  await reaches(0.2);
  expect([fs.readFileSync(file, "utf8"), levelIn(previousOf(file))]).toEqual([commented, 0.1]);

  put(desk, "a.json", tone(99));
  await eventually(() => expect(watch.output()).toMatch(/a\.json:1: .*99/));
  put(home, "settings.json", { limits: { modules: 1 } });
  put(desk, "a.json", tone(0.3));
  await eventually(() => expect(watch.output()).toMatch(/box: a\.json:1: .*limits\.modules/));
  expect(fs.readFileSync(file, "utf8")).toBe(commented);

  fs.rmSync(path.join(home, "settings.json"));
  fs.renameSync(put(desk, "new", tone(0.4)), path.join(desk, "a.json"));
  await reaches(0.4);
  const lost = await remote("push", "default", "box", "--remote-golem", "/nonexistent/golem").done;
  expect(lost).toEqual({ status: 1, output: expect.stringContaining("The box cannot find") });
});
