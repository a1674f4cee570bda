import dgram from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { printable } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import type { Instrument } from "../instrument.js";
import { type OscCounts, OscReceiver } from "./receiver.js";
import type { OscSettings } from "./settings.js";

export interface OscStatus extends Readonly<OscCounts> {
  readonly host: string;
  readonly port: number;
}

export interface OscServer {
  status(): OscStatus;
  close(): Promise<void>;
}

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'Another program has that port. Change "osc.port" in the settings.',
  EACCES: 'That port is reserved. Set "osc.port" above 1023 in the settings.',
  EADDRNOTAVAIL: 'This machine has no such address. Change "osc.host" in the settings.',
};

export async function listen(instrument: Instrument, { host, port, reply_port }: OscSettings): Promise<OscServer> {
  const socket = dgram.createSocket(isIPv6(host) ? "udp6" : "udp4");
  const receiver = new OscReceiver(instrument);
  socket.on("message", (packet, sender) =>
    receiver.receive(packet, (answer) => {
      const to = reply_port ?? sender.port;
      // An answer that cannot be delivered is the client's loss alone.
      if (to > 0) socket.send(answer, to, sender.address, () => {});
    }),
  );
  try {
    await Promise.all([once(socket, "listening"), socket.bind(port, host)]);
  } catch (error) {
    socket.close();
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? printable(messageOf(error));
    throw new UserError(`OSC cannot listen on port ${port} of ${host}. ${cause}`);
  }
  socket.on("error", (error) => {
    receiver.counts.last_error = printable(error.message);
  });
  const bound = socket.address().port;
  return {
    status: () => ({ host, port: bound, ...receiver.counts }),
    close: () => new Promise((resolve) => socket.close(resolve)),
  };
}
