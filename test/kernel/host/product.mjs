// The guest's /home. The guest has no network, so what its user would have fetched is put there beforehand.
import fs from "node:fs";
import path from "node:path";
import { CACHE, emptyFolder, PROJECT, run } from "./tools.mjs";

const NVM = "pi/.nvm/versions/node/current";

/** The user "pi" has Node from nvm, the packed product installed globally under it, and a built clone. */
export function makeHomeDisk() {
  const cwd = emptyFolder(path.join(CACHE, "home"));
  const at = (...parts) => path.join(cwd, "tree", ...parts);
  run("npm", ["pack", "--pack-destination", cwd], { cwd: PROJECT });
  const [tarball] = fs.readdirSync(cwd);
  run("npm", ["install", "--global", "--prefix", at(NVM), "--prefer-offline", "--no-audit", `./${tarball}`], { cwd });
  fs.copyFileSync(process.execPath, at(NVM, "bin/node"));

  fs.mkdirSync(at("pi/golem-rack"));
  const parts = fs.readdirSync(PROJECT).filter((name) => !name.startsWith("."));
  run("cp", ["-a", ...parts, at("pi/golem-rack")], { cwd: PROJECT });
  fs.cpSync(path.join(PROJECT, "test/kernel/guest"), at("test"), { recursive: true });
  fs.chmodSync(at("pi"), 0o700);
  run("fakeroot", ["sh", "-c", "chown -hR 1000:1000 tree/pi && mke2fs -q -t ext4 -d tree home.img 2G"], { cwd });
  return { disk: path.join(cwd, "home.img"), tarball, installed: at(NVM, "lib/node_modules/golem-rack") };
}
