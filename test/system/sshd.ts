// A real sshd on loopback, with keys and configuration of its own, whose `golem` is this build in the given home.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { GOLEM } from "../support/cli.js";
import { put } from "../support/presets.js";
import { scratchFolder } from "../support/rack.js";
import { eventually } from "../support/running.js";

async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** As root, sshd insists on an empty /run/sshd. It is made in a mount namespace, where the system allows one. */
function launcherForRoot() {
  if (process.getuid() !== 0 || fs.existsSync("/run/sshd")) return [];
  const confined = ["--mount", "sh", "-c", 'mount -t tmpfs none /run && mkdir -m 755 /run/sshd && exec "$@"', "sh"];
  if (spawnSync("unshare", [...confined, "true"]).status === 0) return ["unshare", ...confined];
  fs.mkdirSync("/run/sshd", { mode: 0o755 });
  return [];
}

/** Returns an ssh configuration in which the server is the host "box". */
export async function startSshd(home: string) {
  const folder = scratchFolder();
  const at = (name: string) => path.join(folder, name);
  for (const key of ["host", "user"]) execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", at(key)]);
  // The greeting stands for a login script that talks.
  const launcher = `#!/bin/sh\nprintf Welcome\nexec "${process.execPath}" "${GOLEM}" "$@"\n`;
  fs.chmodSync(put(folder, "bin/golem", launcher), 0o755);
  const port = await freePort();
  const server = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${at("host")}`,
    `AuthorizedKeysFile ${at("user.pub")}`,
    "AuthenticationMethods publickey",
    "PidFile none",
    "StrictModes no",
    "PermitUserRC no",
    "Subsystem sftp internal-sftp",
    `SetEnv PATH=${at("bin")}:/usr/bin:/bin GOLEM_HOME=${home}`,
  ];
  const client = [
    "Host box",
    "HostName 127.0.0.1",
    `Port ${port}`,
    `User ${os.userInfo().username}`,
    `IdentityFile ${at("user")}`,
    "IdentitiesOnly yes",
    "IdentityAgent none",
    "BatchMode yes",
    `UserKnownHostsFile ${put(folder, "known", `[127.0.0.1]:${port} ${fs.readFileSync(at("host.pub"))}`)}`,
  ];
  const [command, ...args] = [...launcherForRoot(), "/usr/sbin/sshd", "-D", "-e", "-f"];
  const sshd = spawn(command, [...args, put(folder, "sshd_config", server.join("\n"))]);
  onTestFinished(() => void sshd.kill());
  let log = "";
  sshd.stderr.on("data", (text) => (log += text));
  await eventually(() => expect(log).toContain("Server listening"));
  return put(folder, "ssh_config", client.join("\n"));
}
