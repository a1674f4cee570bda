// The control socket's address and framing: one JSON message a line.
import { createHash } from "node:crypto";
import type net from "node:net";
import os from "node:os";
import path from "node:path";

/** A socket's path may have 104 bytes on macOS and 108 on Linux. */
const LONGEST_PATH_BYTES = 100;
/** Room for the largest preset, escaped. */
const LONGEST_LINE = 32 * 1024 * 1024;

export function socketPath(home: string): string {
  const file = path.join(home, "control.sock");
  const name = `golem-${createHash("sha256").update(home).digest("hex").slice(0, 16)}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  return Buffer.byteLength(file) <= LONGEST_PATH_BYTES ? file : path.join(os.tmpdir(), `${name}.sock`);
}

/** Calls back with each line. An endless one ends the connection. */
export function onLines(socket: net.Socket, receive: (line: string) => void): void {
  let partial = "";
  socket.setEncoding("utf8").on("data", (chunk: string) => {
    const [first = "", ...others] = chunk.split("\n");
    const lines = [partial + first, ...others];
    partial = lines.pop() ?? "";
    for (const line of lines) if (line.trim() !== "") receive(line);
    if (partial.length > LONGEST_LINE) socket.destroy();
  });
}
