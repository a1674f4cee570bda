import { EventEmitter, once } from "node:events";
import net from "node:net";
import { printable } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import type { Reply } from "../commands/command.js";
import { fileError } from "../files/io.js";
import type { ClientMessage, Following, ServerMessage } from "./protocol.js";
import { onLines, socketPath } from "./socket.js";

const ANSWER_SECONDS = 20;

/** No instrument is running in that home. */
export class NotRunningError extends UserError {}

interface Events {
  /** Anything but the answer to a command. */
  message: [message: ServerMessage];
  close: [];
}

/** A connection to a running instrument. */
export class Client extends EventEmitter<Events> {
  private lastId = 0;
  private readonly waiting = new Map<number, (answer: { reply: Reply } | { error: string }) => void>();

  private constructor(private readonly socket: net.Socket) {
    super();
    onLines(socket, (line) => {
      const message = JSON.parse(line) as ServerMessage;
      if ("id" in message && this.waiting.has(message.id)) this.waiting.get(message.id)?.(message);
      else this.emit("message", message);
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      for (const settle of this.waiting.values()) settle({ error: "The instrument closed the connection." });
      this.emit("close");
    });
  }

  static async connect(home: string): Promise<Client> {
    const socket = net.connect(socketPath(home));
    try {
      await once(socket, "connect");
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT" && code !== "ECONNREFUSED") throw fileError(error, socketPath(home), "connect to");
      throw new NotRunningError(
        `${printable(home)}: No instrument is running here. Start one with "golem run", or give its --home.`,
      );
    }
    return new Client(socket);
  }

  /** Paths in the command are relative to this process's folder. A refusal is a `UserError`. */
  execute(command: unknown): Promise<Reply> {
    if (this.socket.destroyed) return Promise.reject(new UserError("The instrument closed the connection."));
    const id = ++this.lastId;
    this.send({ id, command, directory: process.cwd() });
    return new Promise((resolve, reject) => {
      const late = { error: `The instrument did not answer within ${ANSWER_SECONDS} s.` };
      const timer = setTimeout(() => this.waiting.get(id)?.(late), 1000 * ANSWER_SECONDS);
      this.waiting.set(id, (answer) => {
        clearTimeout(timer);
        this.waiting.delete(id);
        if ("reply" in answer) resolve(answer.reply);
        else reject(new UserError(answer.error));
      });
    });
  }

  follow(following: Following): void {
    this.send({ follow: following });
  }

  close(): void {
    this.socket.destroy();
  }

  private send(message: ClientMessage): void {
    this.socket.write(`${JSON.stringify(message)}\n`);
  }
}

/** Carries out one command on the instrument that runs in a home. */
export async function ask(home: string, command: unknown): Promise<Reply> {
  const client = await Client.connect(home);
  try {
    return await client.execute(command);
  } finally {
    client.close();
  }
}
