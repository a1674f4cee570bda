// One boot of the guest. Its checks report on the second serial port, a line each.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import readline from "node:readline";

const LONGEST_BOOT_MS = 30 * 60_000;
/** What would only slow the guest down. */
const SAVINGS = ["mitigations=off", "cryptomgr.notests", "init_on_alloc=0", "audit=0", "systemd.getty_auto=no"];

/** Resolves with how it ended: "cut" where the guest asked for the plug to be pulled, "power-off", or "other". */
export async function boot({ kernel, disks, log, name, units }, onLine) {
  const wanted = [...units, `test@${name}.service`].map((unit) => `systemd.wants=${unit}`);
  const qemu = spawn(
    "qemu-system-x86_64",
    [
      ...["-accel", "tcg", "-m", "1024", "-nic", "none", "-nodefaults", "-display", "none", "-no-reboot"],
      // With "fast" string moves, Linux and glibc would copy memory by the byte, which is how QEMU carries them out.
      ...["-cpu", "max,erms=off,fsrm=off,la57=off"],
      // The guest's clock counts its instructions, one a nanosecond. However slow or busy this machine is, the guest
      // sees a steady one that keeps its deadlines.
      ...["-icount", "shift=0"],
      ...["-kernel", kernel.image, "-initrd", kernel.initramfs],
      ...["-append", ["console=ttyS0 rw panic=-1", ...SAVINGS, ...wanted].join(" ")],
      ...disks.flatMap((disk) => ["-drive", `file=${disk.replaceAll(",", ",,")},format=raw,if=virtio,cache=unsafe`]),
      ...["-serial", `file:${log}`, "-serial", "stdio"],
    ],
    { stdio: ["ignore", "pipe", "inherit"], timeout: LONGEST_BOOT_MS },
  );
  const closed = once(qemu, "close");
  let cut = false;
  for await (const line of readline.createInterface({ input: qemu.stdout, crlfDelay: Number.POSITIVE_INFINITY })) {
    if (line === "cut the power") cut = qemu.kill("SIGKILL");
    else onLine(line);
  }
  await closed;
  if (cut) return "cut";
  return fs.readFileSync(log, "utf8").includes("reboot: Power down") ? "power-off" : "other";
}
