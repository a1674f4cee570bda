// `npm run test:kernel [-- guest | arm64]`. See docs/kernel-test.md.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { compareRenders } from "./host/arm64.mjs";
import { makeKernel } from "./host/kernel.mjs";
import { makeHomeDisk } from "./host/product.mjs";
import { boot } from "./host/qemu.mjs";
import { makeSystemDisk } from "./host/system.mjs";
import { CACHE, emptyFolder, run } from "./host/tools.mjs";

const PACKAGES = [
  ...["qemu-system-x86", "qemu-user", "libstdc++6-arm64-cross", "mmdebstrap", "fakeroot", "e2fsprogs"],
  ...["busybox-static", "cpio", "kmod", "xz-utils", "gcc", "g++", "make", "python3", "libelf1"],
];

/** The boots of one disk. Each is a file of guest/, and starts from what the one before has left. */
const BOOTS = [
  { name: "install", title: "Installing", units: ["hardware.service"], ending: "cut" },
  { name: "play", title: "After a power cut", units: ["hardware.service"], ending: "power-off" },
  { name: "late", title: "With no hardware at first", units: [], ending: "cut" },
];

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : ["guest", "arm64"];
if (!parts.every((part) => ["guest", "arm64"].includes(part))) refuse('Name "guest" or "arm64", or nothing for both.');
if (process.arch !== "x64" || !fs.existsSync("/etc/debian_version"))
  refuse("This test needs Debian 12 or 13 on x86-64.");
const isInstalled = (name) => `${spawnSync("dpkg-query", ["--status", name]).stdout}`.includes("ok installed");
const absent = PACKAGES.filter((name) => !isInstalled(name));
if (absent.length > 0)
  refuse(`This test needs more packages:\n  sudo apt-get install --no-install-recommends ${absent.join(" ")}`);

const counts = { passed: 0, failed: 0 };
function report(line) {
  console.log(line);
  if (line.startsWith("ok ")) counts.passed++;
  if (line.startsWith("not ok ")) counts.failed++;
}

const home = makeHomeDisk();
console.log(`# ${home.tarball}, on Node ${process.versions.node}`);
const renders = parts.includes("arm64") ? compareRenders(home.installed) : undefined;

if (parts.includes("guest")) {
  const kernel = makeKernel();
  const folder = emptyFolder(path.join(CACHE, "guest"));
  const system = path.join(folder, "system.img");
  run("cp", ["--sparse=always", makeSystemDisk(), system]);
  for (const { name, title, units, ending } of BOOTS) {
    console.log(`\n# ${title} (Linux ${kernel.release})`);
    const log = path.join(folder, `${name}.log`);
    let finished = false;
    const ended = await boot({ kernel, disks: [system, home.disk], log, name, units }, (line) => {
      if (line === "finished") finished = true;
      else report(line);
    });
    if (!finished || ended !== ending) {
      report(`not ok - the boot should run all its checks and end in a ${ending}; its console is in ${log}`);
      break;
    }
    if (ending === "power-off") report('ok - "Shut down" powers the machine off');
  }
}

if (renders) {
  console.log("\n# Under qemu-aarch64");
  for (const line of await renders) report(line);
}

console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
