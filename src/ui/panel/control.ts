// A page's commands, and letting go of whatever it was holding down when it vanished.
import * as v from "valibot";
import type { WebSocket } from "ws";
import type { Box } from "../../control/box/box.js";
import { Session } from "../../control/remote/session.js";
import { UserError } from "../../rack/problems.js";

const CONGESTED_BYTES = 64 * 1024;
/** A page that asks without reading the answers is cut off here. */
const MOST_QUEUED_BYTES = 32 * 1024 * 1024;

const NOTE_OFF = 0x80;
const NOTE_ON = 0x90;

const holdingShape = v.object({
  command: v.variant("do", [
    v.object({ do: v.literal("midi"), bytes: v.strictTuple([v.number(), v.number(), v.number()]) }),
    v.object({ do: v.literal("gate"), index: v.number(), high: v.boolean() }),
    v.object({ do: v.literal("press"), button: v.string(), held: v.boolean() }),
  ]),
});

/** For a message that presses or releases a key, gate or button: which it does, and the command that releases. */
function holdOf(json: string): { down: boolean; release: object } | undefined {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), holdingShape), json);
  if (!parsed.success) return undefined;
  const { command } = parsed.output;
  if (command.do === "gate") return { down: command.high, release: { ...command, high: false } };
  if (command.do === "press") return { down: command.held, release: { ...command, held: false } };
  const [status, note, velocity] = command.bytes;
  const kind = status & 0xf0;
  if (kind !== NOTE_ON && kind !== NOTE_OFF) return undefined;
  const release = { do: "midi", bytes: [NOTE_OFF | (status & 0x0f), note, 0] };
  return { down: kind === NOTE_ON && velocity > 0, release };
}

export function serveControl({ instrument }: Box, socket: WebSocket): void {
  const releases = new Map<string, object>();
  let obeyed = false;
  const session = new Session(instrument, {
    reachesFiles: false,
    get congested() {
      return socket.bufferedAmount > CONGESTED_BYTES;
    },
    send(message) {
      if ("reply" in message) obeyed = true;
      if (socket.bufferedAmount > MOST_QUEUED_BYTES) socket.terminate();
      else socket.send(JSON.stringify(message));
    },
  });

  socket.on("message", (data) => {
    const json = String(data);
    obeyed = false;
    session.receive(json);
    const hold = obeyed ? holdOf(json) : undefined;
    if (hold?.down) releases.set(JSON.stringify(hold.release), hold.release);
    else if (hold) releases.delete(JSON.stringify(hold.release));
  });

  socket.on("close", () => {
    session.close();
    for (const release of releases.values()) {
      try {
        instrument.execute(release);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        instrument.notify("warn", error.message);
      }
    }
  });
}
