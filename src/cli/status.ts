import { resolveHome } from "../control/files/home.js";
import type { Status } from "../control/instrument.js";
import type { MidiStatus } from "../control/midi/hub.js";
import type { OscStatus } from "../control/osc/server.js";
import type { RecordingStatus } from "../control/recording/recording.js";
import { ask } from "../control/remote/client.js";
import type { AudioStatus } from "../engine/live.js";
import { printable } from "../rack/names.js";
import type { HomeOption } from "./options.js";
import { printJson, table } from "./output.js";

type FullStatus = Status &
  AudioStatus & { midi?: MidiStatus; osc?: OscStatus | null; recording?: RecordingStatus | null };

function connections({ midi, osc, recording }: FullStatus): string[][] {
  const rows: string[][] = [];
  if (midi?.available)
    rows.push(["MIDI", printable([...new Set([...midi.inputs, ...midi.outputs])].join(", ")) || "no devices"]);
  if (osc) {
    const counts = `${osc.received} received, ${osc.refused} refused, ${osc.malformed} malformed, ${osc.dropped} dropped`;
    rows.push(["OSC", `port ${osc.port} of ${osc.host}; ${counts}`]);
  }
  if (recording)
    rows.push(["Recording", `${printable(recording.file)}, ${recording.seconds.toFixed(0)} s, ${recording.gaps} gaps`]);
  return rows;
}

function describe(status: FullStatus): string {
  const { median, p999, worst } = status.block_us;
  const level = Math.max(...status.peaks);
  return table([
    ["Preset", `${printable(status.preset)}${status.edited ? " (edited)" : ""}, ${status.modules} modules`],
    ["Audio", `${status.audio}${status.device ? ` (${printable(status.device)})` : ""}, ${status.sample_rate} Hz`],
    ["Real time", status.realtime ? "yes" : "no"],
    ["Level", level > 1e-5 ? `${(20 * Math.log10(level)).toFixed(0)} dB` : "silent"],
    ["Load", `${(100 * status.load).toFixed(1)} %${status.overloaded ? ": too heavy, and muted" : ""}`],
    ["Blocks", `${status.blocks}; median ${median} µs, 99.9 % within ${p999} µs, worst ${worst} µs`],
    ["Dropouts", String(status.xruns)],
    ...connections(status),
    ...status.notices.map(({ level, message }) => [level === "error" ? "Error" : "Warning", message]),
  ]);
}

export async function status(options: HomeOption & { json?: boolean }): Promise<void> {
  const { status } = await ask(resolveHome(options.home), { do: "status" });
  if (options.json) printJson(status);
  else console.log(describe(status as FullStatus));
}
