// The page's end of the control socket.
import type { Reply } from "../../../../control/commands/command.js";
import type { ClientMessage, Following, ServerMessage } from "../../../../control/remote/protocol.js";
import { readPreset } from "../../../../rack/preset.js";
import { messageOf } from "../../../../rack/problems.js";
import { ANY_SIZE } from "../../../common/editing.js";
import { PATHS, type Setup } from "../../protocol.js";
import { shareUnchanged } from "./sharing.js";
import { keepOpen } from "./socket.js";
import { tell, useRack } from "./store.js";

const LIVE_INTERVAL_MS = 60;

type Answer = { reply: Reply } | { error: string };
type Wanted = Omit<Following, "interval_ms">;

let socket: WebSocket | undefined;
let lastId = 0;
const waiting = new Map<number, (answer: Answer) => void>();
let wanted: Wanted = {};
/** Counts the requests to follow that are on their way, during which values belong to other ports. */
let unconfirmed = 0;

const post = (message: ClientMessage): void => socket?.send(JSON.stringify(message));

/** Carries out a command, and leaves the answer to the caller. */
export function ask(command: object): Promise<Answer> {
  if (!socket) return Promise.resolve({ error: "Not connected to the instrument, so nothing was changed." });
  const id = ++lastId;
  post({ id, command });
  return new Promise((resolve) => waiting.set(id, resolve));
}

export function showReply({ message, warnings = [] }: Reply): void {
  if (message) tell("info", message);
  if (warnings.length > 0) tell("warn", warnings.join("\n"));
}

/** Carries out a command and shows what it has to say. There is no reply if it was refused. */
export async function send(command: object): Promise<Reply | undefined> {
  const answer = await ask(command);
  if ("reply" in answer) showReply(answer.reply);
  else if (socket) tell("error", answer.error);
  return "reply" in answer ? answer.reply : undefined;
}

const turning = new Map<string, { next: object | undefined; done: Promise<void> }>();

/** For a control that moves faster than the instrument answers: what has been overtaken is never sent. */
export function sendLatest(control: string, command: object): Promise<void> {
  const turn = turning.get(control) ?? { next: undefined, done: Promise.resolve() };
  turn.next = command;
  if (turning.has(control)) return turn.done;
  turning.set(control, turn);
  turn.done = (async () => {
    for (let next = turn.next; next; next = turn.next) {
      turn.next = undefined;
      await send(next);
    }
    turning.delete(control);
  })();
  return turn.done;
}

export const setInput = (to: string, value: number): Promise<void> =>
  sendLatest(to, { do: "set", to, value, gesture: true });

/** Messages arrive in order, so after the answer to a command the values are those of the ports just asked for. */
async function subscribe(): Promise<void> {
  post({ follow: { interval_ms: LIVE_INTERVAL_MS, ...wanted } });
  unconfirmed++;
  await ask({ do: "status" });
  unconfirmed--;
}

/** Says which inputs, or which scope, are on show. */
export function follow(changes: Wanted): void {
  if (JSON.stringify({ ...wanted, ...changes }) === JSON.stringify(wanted)) return;
  wanted = { ...wanted, ...changes };
  if ("scope" in changes) useRack.setState({ trace: undefined });
  void subscribe();
}

function receive(message: ServerMessage): void {
  if ("id" in message) {
    waiting.get(message.id)?.(message);
    waiting.delete(message.id);
  } else if ("notice" in message) tell(message.notice.level, message.notice.message);
  else if ("live" in message) {
    const { status, values, scope: trace } = message.live;
    const pairs = (wanted.ports ?? []).map(({ port }, index) => [port, values[index]] as const);
    useRack.setState(unconfirmed > 0 ? { status } : { status, trace, values: new Map(pairs) });
  } else {
    const { setup, patch: before } = useRack.getState();
    try {
      const patch = shareUnchanged(before, readPreset(message.rack, setup?.library ?? [], ANY_SIZE));
      useRack.setState({ patch, page: message.page, connected: true });
    } catch (error) {
      tell("error", `Cannot show the rack. If Golem Rack has been updated, reload this page. ${messageOf(error)}`);
    }
  }
}

/** The instrument may have come back with another board, so the setup is read each time. */
async function begin(opened: WebSocket): Promise<void> {
  const setup = (await (await fetch(PATHS.setup)).json()) as Setup;
  if (opened.readyState !== WebSocket.OPEN) return;
  useRack.setState({ setup });
  socket = opened;
  await subscribe();
}

export function connect(): void {
  keepOpen(PATHS.control, {
    open: (opened) => void begin(opened).catch(() => opened.close()),
    text: (json) => receive(JSON.parse(json)),
    lost() {
      socket = undefined;
      for (const settle of waiting.values()) settle({ error: "The connection was lost." });
      waiting.clear();
      useRack.setState({ connected: false });
    },
  });
}
