import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { readBoard } from "../../../src/control/box/board-store.js";
import { examine } from "../../../src/control/system/doctor/examine.js";
import { UserError } from "../../../src/rack/problems.js";
import { CONFIG, type Files, fakeRoot } from "./fakes.js";

const HOME = "/var/lib/golem";
const GOVERNOR = "/sys/devices/system/cpu/cpufreq/policy0/scaling_governor";
const THROTTLED = "/sys/devices/platform/soc/soc:firmware/get_throttled";
const LINES = "dtparam=spi=on,i2c_arm,i2c_arm_baudrate=400000\ndtoverlay=hifiberry-dacplus-std\n";
const SHARED = ["/dev/gpiochip0", "/dev/spidev0.0", "/dev/spidev0.1", "/dev/i2c-1", "/dev/snd/controlC1"];
/** A test cannot give files away, so one group, that of the files it makes, stands for each in turn. */
const GID = process.getegid();
const STRANGER = { name: "pi", uid: 61000, gids: [61000] };

const HEALTHY: Files = {
  ...Object.fromEntries(SHARED.map((file) => [file, ""])),
  [CONFIG]: LINES,
  [GOVERNOR]: "performance\n",
  [THROTTLED]: "0\n",
  [`${HOME}/settings.json`]: '{"board": "reference", "audio": {"device": "sndrpihifiberry"}}',
  [`${HOME}/presets/mine.json`]: "",
  "/etc/passwd": "golem:x:61001:61001::/:/bin/false\n",
  "/etc/group": `golem:x:${GID}:golem,pi\n`,
  "/etc/golem/install.json": '{"format": 1, "hat": "hifiberry-dacplus"}',
  "/etc/systemd/system/golem.service": "",
  "/etc/systemd/system/multi-user.target.wants/golem.service": "",
  "/proc/device-tree/model": "Raspberry Pi 4 Model B Rev 1.4\0",
  "/proc/asound/cards": " 0 [USB            ]: USB-Audio - Keys\n 1 [sndrpihifiberry]: HifiberryDacp - snd_rpi\n",
  "/sys/class/gpio/gpiochip512/label": "pinctrl-bcm2711\n",
};

/** What is not "ok", a line each. `says` maps a word of a program's command line to what it prints. */
function ailments(files: Files, { says = {}, machine = {}, visit = {}, closed = [], base = HEALTHY } = {}) {
  const root = fakeRoot({ ...base, ...files });
  for (const file of [...SHARED, `${HOME}/presets`].filter((each) => root.has(each))) {
    fs.chmodSync(root.locate(file), closed.includes(file) ? 0o755 : 0o775);
  }
  const answers = { LimitRTPRIO: "95\n", SubState: "running\n", "i2c-bus": "", ...says };
  const output = (...words) => answers[Object.keys(answers).find((key) => words.join(" ").includes(key))];
  const caller = { ...STRANGER, gids: [GID] };
  return examine({ root, platform: "linux", arch: "arm64", caller, output, ...machine }, { home: HOME, ...visit })
    .filter(({ verdict }) => verdict !== "ok")
    .map(({ verdict, topic, message, mend }) => `${verdict} ${topic}: ${message} -> ${mend}`);
}

function playing(status = {}, missingChips: string[] = []) {
  const usual = { preset: "A", audio: "alsa", waiting_for: null, load: 0.2, xruns: 0, realtime: true };
  return { visit: { running: { status: { ...usual, ...status }, board: readBoard("reference"), missingChips } } };
}

describe("on a box", () => {
  it("finds nothing wrong with a healthy one, playing or not, with or without its optional DAC", () => {
    expect([ailments({}), ailments({}, playing({}, ["dac"]))]).toEqual([[], []]);
  });

  it.each<[string, Files, object, RegExp]>([
    ["SPI off", { "/dev/spidev0.1": null }, {}, /^fault SPI: \/dev\/spidev0.1 is missing.*golem install.*reboot/],
    ["no i2c-dev", { "/dev/i2c-1": null, "/sys/bus/i2c/devices/i2c-1": "" }, {}, /^fault I2C.*modprobe i2c-dev/],
    ["another GPIO chip", { "/sys/class/gpio/gpiochip512/label": "other" }, {}, /^fault GPIO: No GPIO chip/],
    ["a closed device", {}, { closed: ["/dev/i2c-1"] }, /^fault I2C: "golem" may not write.*golem install/],
    ["an addon that does not load", {}, { says: { "i2c-bus": undefined } }, /^fault Drivers.*build-essential/],
    ["a line overridden", { [CONFIG]: `${LINES}dtparam=spi=off\n` }, {}, /^warning Overlays.*lacks dtparam=spi=on\./],
    ["lines for another model", { [CONFIG]: `[cm4]\n${LINES}` }, {}, /lacks .*dtoverlay=hifiberry-dacplus-std/],
    ["two HATs", { [CONFIG]: `${LINES}dtoverlay=pisound\n` }, {}, /^fault Overlays.*"pisound".*Take that line out/],
    ["no HAT", { "/proc/asound/cards": " 0 [USB  ]: x\n" }, {}, /^fault Sound card.*The cards are "USB".*reseat/],
    ["a low limit", {}, { says: { LimitRTPRIO: "0\n" } }, /^fault Real time.*is 0.*LimitRTPRIO=95/],
    ["priority refused", {}, playing({ realtime: false }), /^fault Real time.*refused/],
    ["a lazy governor", { [GOVERNOR]: "ondemand\n" }, {}, /^warning Governor.*"ondemand".*restart golem/],
    ["low voltage", { [THROTTLED]: "50005\n" }, {}, /^fault Power.*too low, now.*5\.1 V/],
    ["a past dip", { [THROTTLED]: null }, { says: { vcgencmd: "throttled=0x50000\n" } }, /^warning Power.*dipped/],
    [
      "low voltage, by the sensor",
      {
        [THROTTLED]: null,
        "/sys/class/hwmon/hwmon2/name": "rpi_volt\n",
        "/sys/class/hwmon/hwmon2/in0_lcrit_alarm": "1\n",
      },
      {},
      /^fault Power/,
    ],
    ["heat", { [THROTTLED]: "80008\n" }, {}, /^warning Power: Heat is slowing.*heat sink/],
    ["an old login", {}, { machine: { caller: STRANGER } }, /^fault Groups.*before joining "golem".*Log out/],
    ["another user", {}, { machine: { caller: { ...STRANGER, name: "guest" } } }, /usermod -aG golem guest/],
    ["a failing service", {}, { says: { SubState: "auto-restart\n" } }, /^fault Service.*journalctl/],
    ["a disabled service", { "/etc/systemd/system/multi-user.target.wants": null }, {}, /systemctl enable golem/],
    ["a 32-bit system", {}, { machine: { arch: "arm" } }, /^fault Computer.*64-bit/],
    ["bad settings", { [`${HOME}/settings.json`]: "{" }, {}, /^fault Settings: .*settings.json:1/],
    ["a silent screen", {}, playing({}, ["screen"]), /^fault Chips: The SSD1306 "screen" does not answer/],
    ["a card in use", {}, playing({ waiting_for: "Zero" }), /^fault Instrument.*"Zero".*fuser/],
    ["dropouts", {}, playing({ xruns: 3 }), /^warning Instrument.*3 dropouts.*period_frames/],
    ["no answer", {}, { visit: { running: new UserError("No answer.") } }, /^fault Instrument: No answer/],
  ])("names %s, and nothing else, with its cure", (_name, files, options, line) => {
    expect(ailments(files, options)).toEqual([expect.stringMatching(line)]);
  });

  it("reads a config.txt that was saved on Windows", () => {
    expect(ailments({ [CONFIG]: `\ufeff${LINES.replaceAll("\n", "\r\n")}` })).toEqual([]);
  });

  it("holds the board against the HAT", () => {
    expect(ailments({}, { visit: { hat: "codec-zero" } })[0]).toMatch(/^fault Board: Pin 23 is taken by both/);
    expect(() => ailments({}, { visit: { hat: "codec-zro" } })).toThrow('Did you mean "codec-zero"');
  });
});

describe("on a desktop", () => {
  const desktop = (files: Files, machine = {}) => ailments(files, { base: {}, machine, visit: { home: "/home/me" } });

  it("asks for no Pi's hardware, and only warns of what it lacks", () => {
    expect(desktop({ [GOVERNOR]: "powersave\n", "/proc/self/limits": "Max realtime priority     0    0\n" })).toEqual([
      expect.stringMatching(/^warning Sound card.*Listen/),
      expect.stringMatching(/^warning Real time.*rtprio 95/),
    ]);
  });

  it("asks nothing of Linux on a Mac", () => expect(desktop({}, { platform: "darwin" })).toEqual([]));
});
