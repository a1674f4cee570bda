// Debian's kernel, the modules that stand in for a Pi's hardware, and the initramfs that carries them.
// The packages are unpacked in the cache and never installed, which would give this machine a new kernel.
import fs from "node:fs";
import path from "node:path";
import { cached, PROJECT, run } from "./tools.mjs";

const SERIES = "6.12";
const STOCK_MODULES = ["virtio_blk", "crc32c_generic", "ext4", "configfs", "snd-aloop", "snd-seq", "i2c-dev"];
const DRIVERS = ["test-buses.c", "test-clock.c"].map((name) => path.join(PROJECT, "test/kernel/drivers", name));

/** The first disk is the system, and the second is /home. */
const INIT = `#!/bin/busybox sh
/bin/busybox --install -s /bin
mkdir -p /dev /root
mount -t devtmpfs dev /dev
for module in virtio_blk crc32c_generic ext4; do modprobe $module; done
until [ -b /dev/vdb ]; do sleep 0.1; done
mount -t ext4 /dev/vda /root
mount -t ext4 /dev/vdb /root/home
mkdir -p /root/usr/lib/modules
cp -a /lib/modules/* /root/usr/lib/modules
cp /root/home/test/*.service /root/etc/systemd/system
exec switch_root /root /sbin/init
`;

function newestRelease() {
  const names = run("apt-cache", ["pkgnames", `linux-headers-${SERIES}.`]).split("\n");
  const releases = names.flatMap((name) => /^linux-headers-([\d.]+(?:\+\w+)?-amd64)$/.exec(name)?.[1] ?? []);
  const newest = releases.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  if (!newest) throw new Error(`apt knows of no Linux ${SERIES}. Run "sudo apt-get update", on Debian 12 or 13.`);
  return newest;
}

function unpack(release) {
  return cached("packages", release, (cwd) => {
    const version = release.replace("-amd64", "");
    const parts = [`image-${release}`, `headers-${release}`, `headers-${version}-common`, `kbuild-${version}`];
    run("apt-get", ["download", ...[...parts, `source-${SERIES}`].map((part) => `linux-${part}`)], { cwd });
    for (const file of fs.readdirSync(cwd)) {
      run("dpkg-deb", ["--extract", file, "."], { cwd });
      fs.rmSync(path.join(cwd, file));
    }
    if (fs.existsSync(path.join(cwd, "usr/lib/modules"))) fs.symlinkSync("usr/lib", path.join(cwd, "lib"));
    run("depmod", ["--basedir", cwd, release]);
    const makefile = `include ${cwd}/usr/src/linux-headers-${version}-common/Makefile\n`;
    fs.writeFileSync(path.join(cwd, `usr/src/linux-headers-${release}/Makefile`), makefile);
    const archive = `usr/src/linux-source-${SERIES}.tar.xz`;
    const wanted = ["*/drivers/gpio/gpio-sim.c", "*/kernel/irq/irq_sim.c"];
    run("tar", ["-xf", archive, "--transform=s,.*/,,", "--wildcards", ...wanted], { cwd });
    fs.rmSync(path.join(cwd, archive));
  });
}

/** Debian leaves gpio-sim out. The interrupt simulator under it is meant to be built in, and has to be adapted. */
function buildModules(packages, release, cwd) {
  const irqSim = fs
    .readFileSync(path.join(packages, "irq_sim.c"), "utf8")
    .replace(/handle_simple_irq\(irq_to_desc\((\w+)\)\)/, "generic_handle_irq($1)");
  fs.writeFileSync(path.join(cwd, "irq_sim.c"), `${irqSim}\n#include <linux/module.h>\nMODULE_LICENSE("GPL");\n`);
  fs.copyFileSync(path.join(packages, "gpio-sim.c"), path.join(cwd, "gpio-sim.c"));
  for (const file of DRIVERS) fs.copyFileSync(file, path.join(cwd, path.basename(file)));
  fs.writeFileSync(path.join(cwd, "Kbuild"), "obj-m := irq_sim.o gpio-sim.o test-buses.o test-clock.o\n");
  const headers = path.join(packages, `usr/src/linux-headers-${release}`);
  run("make", ["-C", headers, `M=${cwd}`, "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules"]);
}

function makeInitramfs(packages, release, cwd) {
  const tree = path.join(cwd, "tree");
  const modules = path.join(tree, "lib/modules", release);
  fs.mkdirSync(modules, { recursive: true });
  const needed = run("modprobe", ["-d", packages, "-S", release, "--show-depends", "-a", ...STOCK_MODULES]);
  const stock = [...needed.matchAll(/^insmod (\S+)/gm)].map((match) => match[1]);
  const built = fs.readdirSync(cwd).flatMap((name) => (name.endsWith(".ko") ? path.join(cwd, name) : []));
  for (const file of [...stock, ...built]) fs.copyFileSync(file, path.join(modules, path.basename(file)));
  run("find", [modules, "-name", "*.xz", "-exec", "unxz", "{}", "+"]);
  run("depmod", ["--basedir", tree, release]);
  fs.cpSync(fs.realpathSync("/bin/busybox"), path.join(tree, "bin/busybox"));
  fs.writeFileSync(path.join(tree, "init"), INIT, { mode: 0o755 });
  run("sh", ["-c", "find . | cpio --quiet -o -H newc -R 0:0 > ../initramfs"], { cwd: tree });
}

export function makeKernel() {
  const release = newestRelease();
  const packages = unpack(release);
  const recipe = [
    release,
    STOCK_MODULES,
    INIT,
    DRIVERS.map((file) => fs.readFileSync(file, "utf8")),
    `${buildModules}${makeInitramfs}`,
  ];
  const folder = cached("modules", recipe, (cwd) => {
    buildModules(packages, release, cwd);
    makeInitramfs(packages, release, cwd);
  });
  return { release, image: path.join(packages, `boot/vmlinuz-${release}`), initramfs: path.join(folder, "initramfs") };
}
