// That the measuring commands work. What they measure is for a quiet machine to say.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { golem } from "../support/cli.js";
import { scratchFolder } from "../support/rack.js";

describe("golem bench", () => {
  it("times what is named, whatever its case, under a heading that names the machine", () => {
    const { stdout, status } = golem(["bench", "minimal", "vca", "MODAL"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Golem Rack \S+ on .+ cores?/);
    const rows = stdout.split("\n").filter((line) => /\d %( +[\d.]+){6}$/.test(line));
    expect(rows.map((row) => row.split(" ")[0])).toEqual(["minimal", "VCA", "PlaitsOscillator/modal"]);
  });

  it("gives each variant of a module in JSON", () => {
    const { results, deadline_us } = JSON.parse(golem(["bench", "CloudsGranular", "--json"]).stdout);
    expect(results.map(({ name }) => name.split("/")[1])).toEqual(["granular", "stretch", "looping-delay", "spectral"]);
    for (const { share, least_us } of results) {
      expect(share).toBeGreaterThan(0);
      expect(share * deadline_us).toBeCloseTo(least_us.mean, 2);
    }
  });

  it("suggests a name, and goes on past a broken preset", () => {
    expect(golem(["bench", "modl"]).stderr).toContain('Did you mean "modal"?');
    const file = path.join(scratchFolder(), "broken.json");
    fs.writeFileSync(file, "{");
    const { stdout, stderr, status } = golem(["bench", file, "VCA"]);
    expect([status, stderr.includes("broken.json:1:"), stdout.includes("\nVCA ")]).toEqual([1, true, true]);
  });
});

describe("golem soak", () => {
  const soak = (...args: (string | number)[]) => {
    const home = scratchFolder();
    const report = JSON.parse(golem(["soak", ...args, "--json", "--home", home]).stdout);
    expect(fs.readdirSync(home)).toEqual([]);
    return report;
  };
  const figures = ({ checks }) => Object.fromEntries(checks.map(({ name, figure }) => [name, figure]));

  it("finds the default rack finite and in time, offline", () => {
    const { offline, live } = soak("--hours", 0.01);
    expect([Math.round(offline.seconds), live]).toEqual([36, undefined]);
    expect(figures(offline)).toMatchObject({
      "Non-finite samples at the output": 0,
      "Growth of the engine's memory": 0,
    });
    expect(figures(offline)["Drift of the clock"]).toBeLessThanOrEqual(1);
  });

  it("leaves no garbage in the audio thread and no stuck note after a storm", () => {
    const { offline, live } = soak("--minutes", 0.05);
    expect(offline).toBeUndefined();
    expect(live.notes[0]).toMatch(/[1-9]\d* MIDI messages, [1-9]\d* commands/);
    expect(Number(/only watched the clock.* took ([\d.]+) µs/.exec(live.notes.join(" "))?.[1])).toBeGreaterThan(19);
    expect(figures(live)).toMatchObject({
      "Collections in the audio thread": 0,
      "Voices still sounding after the last note": 0,
    });
  });
});
