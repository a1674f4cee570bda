import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { placeIn } from "../../../src/control/transfer/protocol.js";
import { receive } from "../../../src/control/transfer/receive.js";
import { SshLink } from "../../../src/control/transfer/ssh.js";
import { ENV, GOLEM } from "../../support/cli.js";
import { put, tone } from "../../support/presets.js";
import { scratchFolder } from "../../support/rack.js";

const sent = (path: string, content: object = tone(0.1)) => ({
  path,
  content: Buffer.from(JSON.stringify(content)).toString("base64"),
});
const push = (home: string, ...files) => receive(home, { format: 1, do: "push", files, play: false });
const OUTSIDE = ["../a.json", "/a.json", "b/../../a.json", "..\\a.json", ".previous/a.json", "a\n.json", ""];

it.each(OUTSIDE)("stores nothing that is sent as %j", async (name) => {
  const above = scratchFolder();
  const home = path.join(above, "home");
  await expect(push(home, sent(name))).rejects.toThrow();
  await expect(push(home, sent("a.json"), sent(name))).rejects.toThrow("not a plain path");
  expect(fs.readdirSync(above)).toEqual([]);
});

it("does not follow a link out of the folder", () => {
  const folder = scratchFolder();
  fs.symlinkSync(scratchFolder(), path.join(folder, "link"));
  expect(() => placeIn(folder, "link/deeper/a.syx")).toThrow("not a plain path");
});

it("a pushed preset reaches no file on the box that was not sent with it", async () => {
  const home = scratchFolder();
  const fm = { type: "PlaitsOscillator", config: { bank: put(home, "other.syx", "") } };
  await expect(push(home, sent("a.json", { modules: { fm } }))).rejects.toThrow("not sent with the preset");
});

it("takes hosts and paths, but no option or code in their place", () => {
  for (const host of ["-v", "pi@-v", "a b", "a;b", "$(a)", "a`b`", ""])
    expect(() => new SshLink(host, {})).toThrow("not a host");
  for (const remoteGolem of ["a;b", "-x", "a b"])
    expect(() => new SshLink("box", { remoteGolem })).toThrow("plain path");
  for (const host of ["box", "pi@golem.local", "::1", "ssh://pi@[::1]:2222"])
    expect(() => new SshLink(host, {})).not.toThrow();
});

it("a request that is cut off changes nothing", () => {
  const home = scratchFolder();
  const request = JSON.stringify({ format: 1, do: "push", home, files: [sent("a.json")] });
  const transfer = (input: string) =>
    spawnSync(process.execPath, [GOLEM, "transfer"], { input, env: ENV, encoding: "utf8" });
  expect(transfer(request.slice(0, -30)).stdout).toContain('"error"');
  expect(fs.readdirSync(home)).toEqual([]);
  expect(transfer(request).stdout).toContain("is stored. No instrument is running.");
});
