import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { HATS } from "../../../hw/boards/hats.js";
import { readSettings } from "../../../src/control/files/settings.js";
import { POWER_OFF_STATUS } from "../../../src/control/service/shutdown.js";
import { carryOut } from "../../../src/control/system/install/changes.js";
import { planInstall, planUninstall } from "../../../src/control/system/install/plan.js";
import { scratchFolder } from "../../support/rack.js";
import { CONFIG, type Files, fakeRoot, fill, STOCK_CONFIG, snapshot } from "./fakes.js";

const HOME = "/var/lib/golem";
const USUAL = { board: "reference", hat: "hifiberry-dacplus" };
const ACCOUNTS = { "/etc/passwd": "pi:x:1000:1000::/home/pi:/bin/sh\n", "/etc/group": "pi:x:1000:\n" };

function pi(files: Files = {}, booted = false) {
  const root = fakeRoot({ [CONFIG]: STOCK_CONFIG, ...files });
  const folder = fill(scratchFolder(), {
    "package.json": JSON.stringify({ files: ["dist"] }),
    "dist/src/cli/main.js": "one",
    "nvm/node": "node",
  });
  const ran: string[] = [];
  const target = { root, booted, run: (...words) => void ran.push(words.join(" ").replaceAll(root.folder, "ROOT")) };
  const done = (plan) => {
    carryOut(plan.changes, () => {});
    return plan;
  };
  return {
    root,
    folder,
    ran,
    target,
    install: (wishes: object = USUAL) => done(planInstall(target, { folder, node: `${folder}/nvm/node` }, wishes)),
    uninstall: () => done(planUninstall(target)),
    settings: () => readSettings(root.locate(HOME)),
    block: () => /\[all\]\r?\n(.*)# END/s.exec(root.read(CONFIG))[1].trim().split(/\r?\n/),
  };
}

describe("installing", () => {
  it("sets up the unit, the mixer, the settings and a shared preset folder", () => {
    const { root, install, settings } = pi();
    const mask = process.umask(0o077);
    install();
    process.umask(mask);
    const unit = root.read("/etc/systemd/system/multi-user.target.wants/golem.service");
    for (const file of /^ExecStart=(\S+) (\S+)/m.exec(unit).slice(1)) expect(root.stat(file).mode & 0o044).toBe(0o044);
    expect(unit).toContain(`\nSuccessExitStatus=${POWER_OFF_STATUS}\n`);
    expect(root.read("/etc/golem/mixers/sndrpihifiberry")).toContain("sset Digital 0dB");
    expect(settings()).toMatchObject({ board: "reference", audio: { backend: "alsa", device: "sndrpihifiberry" } });
    expect(root.stat(`${HOME}/presets`).mode & 0o7777).toBe(0o2775);
    expect(root.stat("/usr/local/bin/golem").mode & 0o777).toBe(0o755);
  });

  it("changes nothing the second time, with the flags or without", () => {
    const { root, install, ran } = pi({}, true);
    install();
    expect(ran).toContain("ROOT/opt/golem.new/node ROOT/opt/golem.new/dist/src/build/precompile.js");
    fill(root.folder, { "/opt/golem/dist/golem-v20-linux-arm64.code": "" });
    const before = [snapshot(root.folder), ran.length];
    expect([install().changes, install({}).changes]).toEqual([[], []]);
    expect([snapshot(root.folder), ran.length]).toEqual(before);
  });

  it("upgrades the program and restarts it, leaving presets, settings and mixer as the user made them", () => {
    const { root, folder, install, ran } = pi({}, true);
    fill(folder, { "dist/old.js": "" });
    install();
    expect(ran.at(-1)).toBe("systemctl try-restart golem.service");
    fill(root.folder, {
      [`${HOME}/presets/mine.json`]: "{}",
      [`${HOME}/settings.json`]: '// mine\n{"board": "reference", "audio": {"backend": "alsa", "device": "USB"}}',
      "/etc/golem/mixers/sndrpihifiberry": "sset Digital -6dB\n",
    });
    const users = () => [snapshot(root.locate(HOME)), snapshot(root.locate("/etc/golem"))];
    const before = users();
    fill(folder, { "dist/src/cli/main.js": "two", "dist/old.js": null });
    install({});
    expect([root.read("/opt/golem/dist/src/cli/main.js"), root.has("/opt/golem/dist/old.js")]).toEqual(["two", false]);
    expect(users()).toEqual(before);
    expect(ran.at(-1)).toBe("systemctl restart golem.service");
  });

  it("keeps the old program if the new one does not run", () => {
    const { root, folder, install, target } = pi({}, true);
    install();
    fill(folder, { "dist/src/cli/main.js": "two" });
    target.run = () => expect.unreachable("it does not run");
    expect(() => install()).toThrow("it does not run");
    expect([root.read("/opt/golem/dist/src/cli/main.js"), root.list("/opt")]).toEqual(["one", ["/opt/golem"]]);
  });

  it("adds the service's user, and the caller to its group, within the root", () => {
    const { install, ran } = pi(ACCOUNTS);
    expect(() => install({ ...USUAL, user: "pie" })).toThrow('no user "pie"');
    install({ ...USUAL, user: "pi" });
    expect(ran).toEqual([
      "systemd-sysusers --root=ROOT ROOT/etc/sysusers.d/golem.conf",
      "systemd-sysusers --root=ROOT --inline m pi golem",
    ]);
  });

  it("follows a change of HAT, and takes a board's own", () => {
    const { install, settings, block } = pi();
    install();
    install({ board: "terminal-tedium" });
    expect(settings()).toMatchObject({ board: "terminal-tedium", audio: { device: "sndrpiproto" } });
    expect(block().join(" ")).toBe("dtoverlay= dtparam=spi=on enable_uart=0 dtparam=audio=off dtoverlay=proto-codec");
    install({ hat: "none", device: "USB" });
    expect([settings().audio.device, install({}).changes, block().at(-1)]).toEqual(["USB", [], "enable_uart=0"]);
  });

  it.each(HATS)("knows the $title", ({ name, card, overlays }) => {
    const { root, install, block } = pi();
    install({ board: "sim", hat: name });
    expect(block().at(-1)).toBe(`dtoverlay=${overlays[0]}`);
    expect(root.has(`/etc/golem/mixers/${card}`)).toBe(name !== "pisound");
  });

  it("copies a board's file to where the service can read it", () => {
    const { install, settings, root } = pi();
    const text = '{"extends": "reference", "description": "Kästchen"}';
    install({ ...USUAL, board: path.join(fill(scratchFolder(), { "mine.json": text }), "mine.json") });
    expect([settings().board, install({}).changes]).toEqual(["mine", []]);
    expect(fs.readFileSync(root.locate(`${HOME}/boards/mine.json`), "utf8")).toBe(text);
  });

  it("leaves npm's own command in place, so that the next upgrade runs the new version", () => {
    const { root, install, uninstall } = pi({ "/usr/bin/golem": "npm's" });
    install();
    expect(root.has("/usr/local/bin/golem")).toBe(false);
    uninstall();
    expect(root.read("/usr/bin/golem")).toBe("npm's");
  });

  it("follows no link out of the root", () => {
    const { root, install, uninstall } = pi();
    const outside = fill(scratchFolder(), { "golem/kept": "" });
    fs.symlinkSync(outside, path.join(root.folder, "opt"));
    fs.symlinkSync(path.relative(root.folder, outside), path.join(root.folder, "var"));
    const before = snapshot(outside);
    install();
    expect(fs.existsSync(path.join(root.folder, outside, "golem/node"))).toBe(true);
    uninstall();
    expect(snapshot(outside)).toEqual(before);
  });

  it.each([
    [{}, {}, /Name the board with --board: reference/],
    [{ board: "reference" }, {}, /Name the audio HAT with --hat/],
    [{ board: "reference" }, { "/etc/golem/install.json": "" }, /Name the audio HAT with --hat/],
    [{ ...USUAL, hat: "hifibery-dacplus" }, {}, /Did you mean "hifiberry-dacplus"/],
    [{ ...USUAL, hat: "codec-zero" }, {}, /Pin 23 is taken by both the Codec Zero HAT and the encoder/],
    [USUAL, { [`${HOME}/settings.json`]: '{\n"bord": 1}' }, /settings.json:2: /],
    [USUAL, { [CONFIG]: "a=1\n# BEGIN Golem Rack\nb=2\n" }, /config.txt:2: There should be one/],
    [USUAL, { [CONFIG]: Buffer.from("a=1\n", "utf16le") }, /not plain text/],
  ])("refuses %j with %j before it changes anything", (wishes, files, message) => {
    const { root, install } = pi(files);
    const before = snapshot(root.folder);
    expect(() => install(wishes)).toThrow(message);
    expect(snapshot(root.folder)).toEqual(before);
  });
});

describe("config.txt", () => {
  it("gets one block that holds for every model, and a backup of what it was at first", () => {
    const { root, install, block } = pi();
    install({ board: "sim", hat: "rpi-dacplus" });
    fs.appendFileSync(root.locate(CONFIG), "mine=1\n");
    install();
    expect(root.read(CONFIG).startsWith(STOCK_CONFIG) && root.read(CONFIG).endsWith("Rack\nmine=1\n")).toBe(true);
    expect(root.read(`${CONFIG}.before-golem`)).toBe(STOCK_CONFIG);
    expect(block()).toEqual([
      ...["dtoverlay=", "dtparam=spi=on", "dtparam=i2c_arm=on", "dtparam=i2c_arm_baudrate=400000"],
      ...["dtparam=audio=off", "dtoverlay=hifiberry-dacplus-std"],
    ]);
  });

  it("keeps its line ends and its encoding", () => {
    const original = Buffer.from("# Grüße\r\narm_64bit=1\r\n", "latin1");
    const { root, install, uninstall } = pi({ [CONFIG]: original });
    install();
    expect(root.read(CONFIG)).not.toMatch(/[^\r]\n|^dtoverlay=\r/m);
    uninstall();
    expect(fs.readFileSync(root.locate(CONFIG))).toEqual(original);
  });

  it("lets the user's own line for the HAT stand, and points out another HAT's", () => {
    const { install, block } = pi({ [CONFIG]: "dtoverlay=hifiberry-dacplus-pro,slave\ndtoverlay=pisound" });
    expect(install().notes[0]).toContain('also loads "pisound"');
    expect(block().at(-1)).toBe("dtparam=audio=off");
  });

  it("names the overlay that an older system has", () => {
    const { install, block } = pi({ "/boot/firmware/overlays/hifiberry-dacplus.dtbo": "" });
    install();
    expect(block().at(-1)).toBe("dtoverlay=hifiberry-dacplus");
  });

  it("is not made up where the boot partition is not mounted", () => {
    const { root, install } = pi({ [CONFIG]: null, "/boot/config.txt": "DO NOT EDIT THIS FILE\n" });
    expect(install().notes[0]).toMatch(/There is no .*dtoverlay=hifiberry-dacplus-std/);
    expect([root.has(CONFIG), root.read("/boot/config.txt")]).toEqual([false, "DO NOT EDIT THIS FILE\n"]);
  });
});

it("uninstalls all but the home, and then has nothing left to do", () => {
  const { root, install, uninstall, ran } = pi({ [`${HOME}/presets/mine.json`]: "{}" }, true);
  install();
  const home = snapshot(root.locate(HOME));
  uninstall();
  expect(ran.slice(-2)).toEqual(["systemctl stop golem.service", "systemctl daemon-reload"]);
  expect(Object.keys(snapshot(root.folder)).filter((name) => /golem/.test(name) && !name.startsWith("var"))).toEqual(
    [],
  );
  expect([root.read(CONFIG), snapshot(root.locate(HOME)), uninstall().changes]).toEqual([STOCK_CONFIG, home, []]);
});
