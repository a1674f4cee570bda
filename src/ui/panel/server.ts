import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import type { Box } from "../../control/box/box.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { serveControl } from "./control.js";
import { serveFaceplate, serveSound } from "./feeds.js";
import { refusal } from "./guards.js";
import { servePage } from "./pages.js";
import { PATHS } from "./protocol.js";

const DEFAULT_PORT = 4653;
const PORTS_TO_TRY = 20;
/** Following every input of the largest rack takes about a third of this. Presets go by HTTP. */
export const LONGEST_MESSAGE_BYTES = 1024 * 1024;
/** A page takes up to three sockets and a few requests. */
const MOST_CONNECTIONS = 64;
/** A tunnel that has gone dead closes nothing, so a page that answers no ping for this many is taken to have left. */
const PING_MS = 1000;
const MOST_MISSED_PINGS = 5;

const SOCKETS = new Map<string | undefined, (box: Box, socket: WebSocket) => void>([
  [PATHS.control, serveControl],
  [PATHS.faceplate, serveFaceplate],
  [PATHS.sound, serveSound],
]);

export interface Panel {
  readonly address: string;
  stop(): void;
}

function watchOver(socket: WebSocket): void {
  let missed = 0;
  const timer = setInterval(() => (++missed > MOST_MISSED_PINGS ? socket.terminate() : socket.ping()), PING_MS);
  socket.on("pong", () => {
    missed = 0;
  });
  // After an error, such as a message that is too long, `ws` closes the socket itself and tells the page why.
  socket.on("error", () => {}).on("close", () => clearInterval(timer));
}

async function listen(server: http.Server, ports: readonly number[]): Promise<number> {
  let cause = "";
  for (const port of ports) {
    try {
      await once(server.listen(port, "127.0.0.1"), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const taken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
      cause = taken ? "another program has it" : messageOf(error);
    }
  }
  throw new UserError(`The browser panel cannot use port ${ports[0]}: ${cause}. Give another with --port.`);
}

/** Serves the panel on loopback. Without a `port`, it takes the first free one from `usualPort` on, or else any. */
export async function startPanel(box: Box, port?: number, usualPort = DEFAULT_PORT): Promise<Panel> {
  const server = http.createServer((request, response) => void servePage(box, request, response));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LONGEST_MESSAGE_BYTES });
  server.maxConnections = MOST_CONNECTIONS;
  server.on("upgrade", (request, stream, head) => {
    const serve = SOCKETS.get(request.url);
    if (!serve || refusal(request.headers, true)) {
      stream.on("error", () => stream.destroy());
      stream.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n", () => stream.destroy());
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      watchOver(socket);
      serve(box, socket);
    });
  });

  const ports = port === undefined ? [...Array.from({ length: PORTS_TO_TRY }, (_, i) => usualPort + i), 0] : [port];
  const address = `http://localhost:${await listen(server, ports)}/`;
  server.on("error", (error) => box.instrument.notify("warn", `The browser panel: ${messageOf(error)}`));
  box.instrument.report(() => ({ panel: address }));
  return {
    address,
    stop() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
