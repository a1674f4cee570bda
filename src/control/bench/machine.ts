// What a reader of someone else's figures needs to know about their machine. Nothing in it identifies its owner.
import fs from "node:fs";
import os from "node:os";
import { packageFile } from "../../paths.js";
import { printable } from "../../rack/names.js";

export interface Machine {
  readonly golem: string;
  readonly node: string;
  /** A Pi's own name for itself, or else the processor's. */
  readonly model: string;
  readonly cores: number;
  readonly system: string;
  /** How Linux sets the processor's speed, and the most that it may be. */
  readonly governor: string | null;
  readonly most_mhz: number | null;
  /** How many threads wanted a core, over the last minute. */
  readonly load_average: number;
}

const CPUFREQ = "/sys/devices/system/cpu/cpu0/cpufreq";

function kernelText(file: string): string | null {
  try {
    return printable(fs.readFileSync(file, "utf8").replaceAll("\0", "").trim()) || null;
  } catch {
    return null;
  }
}

export function thisMachine(): Machine {
  return {
    golem: JSON.parse(fs.readFileSync(packageFile("package.json"), "utf8")).version,
    node: process.versions.node,
    model: kernelText("/proc/device-tree/model") ?? os.cpus()[0]?.model.trim() ?? "unknown processor",
    cores: os.availableParallelism(),
    system: `${os.type()} ${os.release()} ${process.arch}`,
    governor: kernelText(`${CPUFREQ}/scaling_governor`),
    most_mhz: Math.round(Number(kernelText(`${CPUFREQ}/scaling_max_freq`)) / 1000) || null,
    load_average: os.loadavg()[0] ?? 0,
  };
}

export function describeMachine(machine: Machine = thisMachine()): string {
  const { golem, node, model, cores, system, governor, most_mhz, load_average } = machine;
  const processor = [model, `${cores} ${cores === 1 ? "core" : "cores"}`, most_mhz && `${most_mhz} MHz`, governor];
  return [
    `Golem Rack ${golem} on ${processor.filter(Boolean).join(", ")}`,
    `${system}, Node ${node}, load average ${load_average.toFixed(1)}`,
  ].join("\n");
}
