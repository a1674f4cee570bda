// The box itself: recording, load, messages, its address, and shutting down.
import os from "node:os";
import path from "node:path";
import type { Loads } from "../../../engine/cost/meter.js";
import type { Host } from "../screen.js";
import { list, type Row } from "../widgets/list.js";
import { confirm, textScreen } from "../widgets/text.js";
import { openModule } from "./modules.js";

export function recordRow(host: Host): Row {
  const recording = (): { file: string; seconds: number } | null | undefined =>
    host.instrument.status().recording as { file: string; seconds: number } | null | undefined;
  const elapsed = (): string => {
    const seconds = recording()?.seconds;
    if (seconds === undefined) return "off";
    return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  };
  const toggle = (): void => {
    const file = recording()?.file;
    host.store({ do: "record", on: !file }, file ? `Recorded ${path.basename(file)}` : "Recording. Press to stop");
  };
  return { label: "Record", value: elapsed, press: toggle };
}

/** What each module takes of the time at its busiest, the heaviest first. */
export function listLoads(host: Host): void {
  list(host, "Processor load", () => {
    const { modules, total } = host.instrument.execute({ do: "loads" }) as unknown as Loads;
    const share = (load: number): string => `${(100 * load).toFixed(1)}%`;
    const group = `At most about ${share(total)}`;
    return Object.entries(modules)
      .sort(([, a], [, b]) => b - a)
      .map(([id, load]) => ({ id, group, label: id, value: share(load), press: () => openModule(host, id) }));
  });
}

export function listMessages(host: Host): void {
  list(host, "Messages", () =>
    host.messages.texts.map((text) => ({ label: text, press: () => host.open(textScreen(host, "Message", text)) })),
  );
}

/** IPv4 first, as it is the one that people type. A link-local IPv6 address is no use without its interface. */
function addresses(): string[] {
  try {
    return Object.values(os.networkInterfaces())
      .flatMap((entries) => entries ?? [])
      .filter(({ internal, address }) => !internal && !address.startsWith("fe80:"))
      .sort((a, b) => a.family.localeCompare(b.family))
      .map(({ address }) => address);
  } catch {
    return ["The system does not tell its IP addresses."];
  }
}

export function showAddress(host: Host): void {
  const text = (): string => {
    const found = addresses();
    const { panel } = host.instrument.status();
    const lines = [`Name: ${os.hostname()}`, ...(found.length > 0 ? found : ["No network"])];
    return [...lines, ...(typeof panel === "string" ? [`Panel: ${panel.replace(/^http:\/\/|\/$/g, "")}`] : [])].join(
      "\n",
    );
  };
  host.open(textScreen(host, "Address", text));
}

export function shutDown(host: Host): void {
  const then = host.instrument.status().service
    ? "Cut the power once the Pi's green light has stopped."
    : "The program ends.";
  confirm(host, "Shut down", `The rack is kept. ${then}`, () => host.send({ do: "shutdown" }, "Shutting down"));
}
