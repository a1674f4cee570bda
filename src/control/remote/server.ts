import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import { fileError } from "../files/io.js";
import type { Instrument } from "../instrument.js";
import { Session } from "./session.js";
import { onLines, socketPath } from "./socket.js";

/** Two instruments in one home would fight over its files and the sound card. */
export async function refuseIfRunning(home: string): Promise<void> {
  const socket = net.connect(socketPath(home));
  const answered = await once(socket, "connect").then(
    () => true,
    () => false,
  );
  socket.destroy();
  if (answered)
    throw new UserError(`${printable(home)}: An instrument is already running here. Stop it, or give another --home.`);
}

function accept(instrument: Instrument, socket: net.Socket): void {
  const session = new Session(instrument, {
    reachesFiles: true,
    get congested() {
      return socket.writableNeedDrain;
    },
    send(message) {
      // A client that does not read its answers is not listened to until it does.
      if (!socket.write(`${JSON.stringify(message)}\n`)) socket.pause();
    },
  });
  onLines(socket, (line) => session.receive(line));
  socket.on("drain", () => socket.resume());
  socket.on("error", () => socket.destroy());
  socket.on("close", () => session.close());
}

/** Listens on the control socket, which its owner and group may use. Returns what stops it. */
export async function serve(instrument: Instrument): Promise<() => void> {
  const file = socketPath(instrument.home);
  const sockets = new Set<net.Socket>();
  const server = net.createServer((socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    accept(instrument, socket);
  });
  const isFile = process.platform !== "win32";
  try {
    fs.mkdirSync(instrument.home, { recursive: true });
    // What a power cut left behind: `refuseIfRunning` has found that nobody answers on it.
    if (isFile) fs.rmSync(file, { force: true });
    await once(server.listen(file), "listening");
    if (isFile) fs.chmodSync(file, 0o660);
  } catch (error) {
    server.close();
    throw fileError(error, file, "listen on");
  }
  return () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}
