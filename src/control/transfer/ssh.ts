import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import readline from "node:readline";
import { printable, quote } from "../../rack/names.js";
import { UserError } from "../../rack/problems.js";
import { conform } from "../../rack/shapes.js";
import { type Answer, answerShape, MARK, type Request, TRANSFER_FORMAT } from "./protocol.js";

export interface SshOptions {
  /** In place of the user's ssh configuration. */
  sshConfig?: string | undefined;
  remoteHome?: string | undefined;
  /** The path of `golem` on the box, if it is not on the PATH there. */
  remoteGolem?: string | undefined;
}

/** ssh takes a leading dash for an option, and may hand the host and the user to a ProxyCommand's shell. */
const HOST = /^(ssh:\/\/)?(\w[\w.+@-]*@)?[\w:[][\w.:%[\]-]*$/;
/** What means the same to every shell without quotes, and a leading `~/`. */
const REMOTE_PATH = /^(~\/)?[\w/.][\w/.+@-]*$/;
/** As scp does: a terminal would mangle the data, and a tunnel that is already open would be refused. */
const SSH_OPTIONS = ["-T", "-o", "ClearAllForwardings=yes", "-o", "RemoteCommand=none"];
const KEPT_CHARACTERS = 2000;
const COMMAND_NOT_FOUND = 127;

const printableLines = (text: string): string => text.trim().split(/\r?\n/).map(printable).join("\n");

interface Connection {
  readonly child: ChildProcessWithoutNullStreams;
  readonly lines: AsyncIterator<string>;
  /** Resolves, once ssh has ended, with why. */
  readonly ended: Promise<string>;
}

/** A line to a box through the system's ssh. It connects when it is needed, and again after it has dropped. */
export class SshLink {
  private connection: Connection | undefined;

  constructor(
    private readonly host: string,
    private readonly options: SshOptions,
  ) {
    if (!HOST.test(host)) {
      throw new UserError(
        `${quote(host)} is not a host. Write it like pi@golem.local, or as in your ssh configuration.`,
      );
    }
    const { remoteGolem = "golem" } = options;
    if (!REMOTE_PATH.test(remoteGolem)) {
      throw new UserError(`--remote-golem takes a plain path, like /opt/bin/golem, not ${quote(remoteGolem)}.`);
    }
  }

  /** Returns the box's last word, fit to print. A refusal, or a connection that fails, is a `UserError`. */
  async ask(request: Pick<Request, "do"> & Partial<Request>, onAnswer: (answer: Answer) => void): Promise<string> {
    this.connection ??= this.connect();
    const { child, lines, ended } = this.connection;
    child.stdin.write(`${JSON.stringify({ format: TRANSFER_FORMAT, home: this.options.remoteHome, ...request })}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      const at = line.value.indexOf(MARK);
      if (at < 0) continue;
      const answer = parse(line.value.slice(at + MARK.length));
      if (answer?.error !== undefined) throw new UserError(`${this.host}: ${printableLines(answer.error)}`);
      if (answer?.done !== undefined) return `${this.host}: ${printableLines(answer.done)}`;
      if (answer) onAnswer(answer);
    }
    throw new UserError(await ended);
  }

  close(): void {
    this.connection?.child.kill();
  }

  private connect(): Connection {
    const { sshConfig, remoteGolem = "golem" } = this.options;
    const config = sshConfig === undefined ? [] : ["-F", sshConfig];
    // ssh asks for passwords on the terminal itself, not through these pipes.
    const child = spawn("ssh", [...config, ...SSH_OPTIONS, "--", this.host, `${remoteGolem} transfer`]);
    let said = "";
    child.stdin.on("error", () => {});
    child.stderr.setEncoding("utf8").on("data", (text) => (said = (said + text).slice(-KEPT_CHARACTERS)));
    const ended = new Promise<string>((resolve) => {
      child.on("error", () => resolve('Cannot run "ssh". Install the OpenSSH client.'));
      child.on("close", (status) => {
        const cause =
          status === COMMAND_NOT_FOUND
            ? `The box cannot find ${quote(remoteGolem)}. Install Golem Rack there, or give its path with --remote-golem.`
            : "The box gave no answer.";
        resolve(`${this.host}: ${cause}\n${printableLines(said)}`.trim());
      });
    }).finally(() => (this.connection = undefined));
    return { child, ended, lines: readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]() };
  }
}

/** Nothing, for a line that the end of the connection has cut short. */
function parse(json: string): Answer | undefined {
  try {
    return conform(answerShape, JSON.parse(json), "The answer");
  } catch {
    return undefined;
  }
}
