// A panel on an instrument that is not playing, and the clients of one.
import { once } from "node:events";
import http from "node:http";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { startPanel } from "../../../src/ui/panel/server.js";
import { scratchFolder, start } from "../../support/rack.js";

export const TONE = {
  name: "tone",
  modules: { osc: { type: "SineOsc", params: { frequency: 440 } }, out: { type: "Output", params: { level: 0.4 } } },
  cables: [{ from: "osc.out", to: "out.in_l" }],
};

export async function serving(preset: object = TONE) {
  const renderer = await start(preset, { folder: scratchFolder() });
  const panel = await startPanel(renderer.box, 0);
  onTestFinished(panel.stop);
  const port = Number(new URL(panel.address).port);
  const host = `localhost:${port}`;
  const own = { host, origin: `http://${host}` };

  const request = async (path: string, headers: object = { host }, body?: string | Uint8Array) => {
    const method = body === undefined ? "GET" : "POST";
    const sent = http
      .request({ host: "127.0.0.1", port, path, method, headers: { ...headers }, agent: false })
      .end(body);
    const [response] = await once(sent, "response");
    return {
      status: response.statusCode,
      headers: response.headers,
      text: String(Buffer.concat(await response.toArray())),
    };
  };
  const open = async (path: string, headers: object = own) => {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, { headers: { ...headers } });
    await once(socket, "open");
    return socket;
  };
  const upload = (file: string, body: string | Uint8Array) => request(`/preset?file=${file}`, own, body);
  return { renderer, instrument: renderer.instrument, port, host, request, open, upload };
}

export async function command(socket: WebSocket, given: object, rest = {}) {
  socket.send(JSON.stringify({ id: 1, command: given, ...rest }));
  return JSON.parse(String((await once(socket, "message"))[0]));
}
