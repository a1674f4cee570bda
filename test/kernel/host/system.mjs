// The guest's disk: a small Debian with systemd, and the packages of Raspberry Pi OS Lite that Golem Rack meets.
import fs from "node:fs";
import path from "node:path";
import { cached, run } from "./tools.mjs";

const PACKAGES = "systemd,systemd-sysv,udev,dbus,kmod,passwd,sudo,alsa-utils,libstdc++6,libatomic1";

/** It is of this machine's release, so that this machine's Node and the addons built here run on it. */
export function makeSystemDisk() {
  const release = /^VERSION_CODENAME=(\w+)/m.exec(fs.readFileSync("/etc/os-release", "utf8"))[1];
  const folder = cached("system", [release, PACKAGES], (cwd) => {
    const hook = 'chroot "$1" useradd --uid 1000 --groups sudo,audio --shell /bin/bash pi';
    const options = ["--variant=essential", `--include=${PACKAGES}`, `--customize-hook=${hook}`];
    run("mmdebstrap", [...options, release, "system.tar"], { cwd });
    const format = "mkdir tree && tar -xf system.tar -C tree && mke2fs -q -t ext4 -d tree system.img 2G";
    run("fakeroot", ["sh", "-c", `${format} && rm -rf tree system.tar`], { cwd });
  });
  return path.join(folder, "system.img");
}
