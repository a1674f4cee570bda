// `golem install`, `uninstall` and `doctor`, as a user runs them. Every installation here is into a scratch folder.
import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { JackView } from "../../src/cli/jack-view.js";
import { readBoard } from "../../src/control/box/board-store.js";
import { CONFIG, fakeRoot, STOCK_CONFIG, snapshot } from "../control/system/fakes.js";
import { ENV, golem } from "../support/cli.js";
import { scratchFolder } from "../support/rack.js";
import { eventually, running } from "../support/running.js";

describe.runIf(process.platform === "linux")("golem install", () => {
  const flags = (root) => ["install", "--root", root.folder, "--board", "reference", "--hat", "hifiberry-dacplus"];

  it("lists the changes in a dry run, and makes none", () => {
    const root = fakeRoot({ [CONFIG]: STOCK_CONFIG });
    const before = snapshot(root.folder);
    const { stdout, status } = golem([...flags(root), "--dry-run"]);
    expect(stdout).toMatch(/golem\.service\n.*dtoverlay=hifiberry-dacplus-std\n.*nothing has been changed/s);
    expect([status, snapshot(root.folder)]).toEqual([0, before]);
  });

  it("leaves a copy that renders by itself, and takes it off again", () => {
    const root = fakeRoot({ [CONFIG]: STOCK_CONFIG });
    expect(golem(flags(root)).status).toBe(0);
    const render = [root.locate("/opt/golem/dist/src/cli/main.js"), "render", "default", "--seconds", "0.1"];
    execFileSync(process.execPath, [...render, "-o", "out.wav"], { cwd: root.folder, env: ENV, stdio: "pipe" });
    expect(root.stat("/out.wav").size).toBeGreaterThan(0.1 * 48000 * 8);
    expect(golem(["uninstall", "--root", root.folder]).stdout).toContain("are kept in /var/lib/golem");
    expect([root.has("/opt/golem"), root.has("/var/lib/golem/presets")]).toEqual([false, true]);
  });

  it.each([
    ["", "--root is empty"],
    ["/nonexistent/card", "There is no such folder"],
  ])("refuses the root %j", (folder, message) => {
    const { status, stderr } = golem([...flags({ folder }), "--dry-run"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  });
});

describe("golem doctor", () => {
  it("fails only where there is a fault", () => {
    const home = scratchFolder();
    const { status, stdout } = golem(["doctor", "--home", home, "--json"]);
    expect(status).toBe(Number(JSON.parse(stdout).some(({ verdict }) => verdict === "fault")));
    const clash = golem(["doctor", "--home", home, "--board", "reference", "--hat", "pisound"]);
    expect([clash.status, clash.stdout]).toEqual([1, expect.stringMatching(/^FAULT +Board +Pin .*\n +-> /m)]);
  });

  it("shows the pots, jacks and buttons of the running instrument", async () => {
    const { home, send } = await running();
    await send({ do: "pot", index: 3, value: 1 });
    await send({ do: "cv", index: 2, volts: -2.5 });
    await send({ do: "gate", index: 4, ms: 0.1 });
    await send({ do: "turn", steps: -2 });
    await send({ do: "press", button: "back", held: true });
    await eventually(() => {
      expect(golem(["doctor", "--live", "--home", home]).stdout).toMatch(
        /Pot 3 [^\n]*100\.0 %.*CV in 2 [^\n]*-2\.50 V.*pin 17 +low +pulses: 1\n.* -2 clockwise.*back +pin 25 +DOWN/s,
      );
    });
  });

  it("remembers how far each pot has been", () => {
    const view = new JackView(readBoard("reference"));
    const idle = { cv_in: [], cv_out: [], gate_in: [], gate_out: [], gate_in_pulses: [], gate_out_pulses: [] };
    const draw = (pot, missing = []) => view.draw({ ...idle, pots: [pot], buttons: {}, missing })[1];
    expect([0.1, 0.9, 0.5].map((pot) => draw(pot)).at(-1)).toMatch(/50\.0 % +10\.0 % to 90\.0 %$/);
    expect(draw(0, ["pots"])).toContain("does not answer");
  });
});
