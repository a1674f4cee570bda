// Whether the computer can keep time: its priority limits, clock and power.
import { AUDIO_PRIORITY } from "../../../engine/audio/priority.js";
import { printable } from "../../../rack/names.js";
import { SERVICE } from "../places.js";
import { type Finding, fault, isBox, ok, type Patient, warning } from "./patient.js";

/** The firmware's flags for the present. The same ones, moved up by `SINCE_BOOT`, tell the past. */
const THROTTLED = { underVoltage: 0x1, slowed: 0xe } as const;
const SINCE_BOOT = 16;

export function checkComputer({ model, platform, arch }: Patient): Finding[] {
  const description = `${printable(model ?? platform)}, ${arch}, Node ${process.versions.node}`;
  if (!["arm", "ia32"].includes(arch)) return [ok("Computer", description)];
  return [fault("Computer", `${description}: this Node is 32-bit.`, "Use the 64-bit Raspberry Pi OS.")];
}

function priorityLimit({ root, isService, caller, output }: Patient): number | undefined {
  if (!isService && caller.uid === 0) return undefined;
  const limit = isService
    ? output("systemctl", "show", "--property=LimitRTPRIO", "--value", SERVICE)?.trim()
    : /^Max realtime priority +(\S+)/m.exec(root.read("/proc/self/limits") ?? "")?.[1];
  return limit && /^\d+$/.test(limit) ? Number(limit) : undefined;
}

export function checkRealtime(patient: Patient): Finding[] {
  const topic = "Real time";
  if (patient.running?.status.realtime) return [ok(topic, "The audio thread has real-time priority.")];
  const limit = priorityLimit(patient);
  const isAllowed = limit === undefined || limit >= AUDIO_PRIORITY;
  if (isAllowed && !patient.running) return [ok(topic, `Priority ${limit ? `up to ${limit} ` : ""}is allowed.`)];
  const cause = isAllowed
    ? "The audio thread was refused real-time priority"
    : `The limit on priority is ${limit}, and the audio thread needs ${AUDIO_PRIORITY}`;
  const mend = patient.isService
    ? `"systemctl cat golem" should show LimitRTPRIO=95, and no RestrictRealtime. Take out what overrides that.`
    : 'Put "@audio - rtprio 95" in /etc/security/limits.d/audio.conf, join the group "audio", and log in again.';
  return [(isBox(patient) ? fault : warning)(topic, `${cause}, so the sound may click.`, mend)];
}

export function checkGovernor(patient: Patient): Finding[] {
  const { root, isService } = patient;
  const policies = root.list("/sys/devices/system/cpu/cpufreq", /^policy\d+$/);
  const governors = policies.flatMap((policy) => root.read(`${policy}/scaling_governor`)?.trim() ?? []);
  if (governors.length === 0) return isBox(patient) ? [ok("Governor", "The clock is not scaled.")] : [];
  const other = governors.find((governor) => governor !== "performance");
  if (!other) return [ok("Governor", "performance")];
  if (!isBox(patient)) return [ok("Governor", `${other}, which will do on a desktop.`)];
  const mend = isService
    ? 'Run "sudo systemctl restart golem". If it changes back, turn off whatever else sets it.'
    : 'Run "echo performance | sudo tee /sys/devices/system/cpu/cpufreq/policy*/scaling_governor".';
  return [warning("Governor", `It is "${other}", so a sudden load can cause a dropout.`, mend)];
}

/** Three ways to ask, as kernels differ and vcgencmd needs the group "video". The last knows only the present. */
function throttling({ root, output }: Patient): number | undefined {
  const flags =
    root.read("/sys/devices/platform/soc/soc:firmware/get_throttled") ??
    output("vcgencmd", "get_throttled")?.split("=")[1] ??
    root
      .list("/sys/class/hwmon")
      .filter((sensor) => root.read(`${sensor}/name`)?.trim() === "rpi_volt")
      .map((sensor) => root.read(`${sensor}/in0_lcrit_alarm`))[0];
  return flags && /^(0x)?[\da-f]+\s*$/i.test(flags) ? Number.parseInt(flags, 16) : undefined;
}

export function checkPower(patient: Patient): Finding[] {
  if (patient.model === undefined) return [];
  const flags = throttling(patient);
  if (flags === undefined) return [warning("Power", "The firmware cannot be asked.", 'Run "sudo golem doctor".')];
  const ever = flags | (flags >> SINCE_BOOT);
  const supply =
    "Give the Pi 5.1 V at 3 A (5 A for a Pi 5) over short, thick wires. A case's 5 V rail is often too weak.";
  if (flags & THROTTLED.underVoltage) return [fault("Power", "The supply voltage is too low, now.", supply)];
  if (ever & THROTTLED.underVoltage) return [warning("Power", "The supply voltage has dipped since boot.", supply)];
  if (!(ever & THROTTLED.slowed)) return [ok("Power", "No under-voltage and no throttling.")];
  const when = flags & THROTTLED.slowed ? "is slowing" : "has slowed";
  return [warning("Power", `Heat ${when} the processor.`, "Fit a heat sink, and let air through the case.")];
}
