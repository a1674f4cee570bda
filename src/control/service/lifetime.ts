import { messageOf, UserError } from "../../rack/problems.js";
import { command } from "../commands/command.js";
import { writesDone } from "../files/background.js";
import { clearLeftovers } from "../files/leftovers.js";
import type { Performance } from "../performance.js";
import { Autosave } from "./autosave.js";
import { CrashCount } from "./crashes.js";
import { stateFolder } from "./last-rack.js";
import { open } from "./opening.js";
import { Origins } from "./origins.js";
import { shutdownCommand } from "./shutdown.js";
import { connectToSystemd, feedWatchdog, type Tell } from "./systemd.js";
import { Uploads } from "./uploads.js";

/** A run that has played for this long does not count towards repeated crashes, however it ends. */
const PROVEN_MS = 10 * 60_000;

/** One run of the program: the rack that it starts with, what it leaves for the next, and how it ends. */
export class Lifetime {
  /** Resolves when it is time to stop. */
  readonly ended: Promise<void>;

  private readonly crashes: CrashCount;
  private readonly stops: (() => unknown)[] = [];
  private resolve = (): void => {};
  private tell: Tell = () => {};
  private proven = false;
  private failed = false;

  constructor(
    private readonly home: string,
    private readonly isService: boolean,
    private readonly onFailure: (message: string) => void,
  ) {
    this.ended = new Promise((resolve) => (this.resolve = resolve));
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => this.end(0));
    process.on("uncaughtExceptionMonitor", () => this.blame());
    // systemd's folder is in memory, so it works on a full or read-only disk too.
    this.crashes = new CrashCount((isService && process.env.RUNTIME_DIRECTORY) || stateFolder(home));
    this.crashes.suspect();
  }

  /** Starts the sound. Outside the service, a preset that is named and cannot be played is an error. */
  async play(performance: Performance, name: string | undefined): Promise<void> {
    const { instrument } = performance;
    const origins = new Origins(instrument);
    const insists = name !== undefined && !this.isService;
    if (insists) await performance.play(instrument.presets.open(name, "."));
    const opened = insists ? "named" : await open(performance, origins, { name, crashes: this.crashes.count });
    const firstBlockMs = Math.round(globalThis.performance.now());

    // In a terminal, what kills a program that is playing is its user. Under systemd it is the watchdog or the kernel.
    if (!this.isService) this.crashes.acquit();
    setTimeout(() => {
      this.proven = true;
      this.crashes.acquit();
    }, PROVEN_MS).unref();

    const autosave = new Autosave(instrument, origins, opened !== "default");
    if (opened === "named") autosave.touch();
    const uploads = new Uploads(instrument, origins);
    this.stops.push(
      () => uploads.stop(),
      () => writesDone().then(() => autosave.stop()),
    );
    instrument.commands.add([
      shutdownCommand(this.isService, (status) => this.end(status)),
      command("forget_edits", {}, (_instrument, _fields, context) => instrument.leave(autosave.forgetEdits(), context)),
    ]);
    instrument.report(() => ({
      service: this.isService,
      started_at: new Date(globalThis.performance.timeOrigin).toISOString(),
      first_block_ms: firstBlockMs,
      peak_megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
    }));
    void clearLeftovers(this.home);
  }

  /** Tells systemd that the instrument is up, and from then on that it is sounding. */
  announce({ instrument }: Performance): void {
    if (!this.isService) return;
    try {
      this.tell = connectToSystemd();
    } catch (error) {
      instrument.notify("error", messageOf(error));
    }
    this.tell("READY=1");
    const blocks = (): number => instrument.engine.jacks.timebase.frame;
    this.stops.unshift(
      feedWatchdog({ blocks, tell: this.tell, onStall: () => this.fail("The audio thread has stalled.") }),
    );
  }

  /** Ends the run as a crash, from which systemd starts it again. */
  fail(message: string): void {
    this.onFailure(message);
    this.blame();
    this.end(1);
  }

  /** Saves the rack. `error` is what ended the run, if something did. */
  async close(error?: unknown): Promise<void> {
    this.tell("STOPPING=1");
    if (error !== undefined && !(error instanceof UserError)) this.blame();
    if (!this.failed) this.crashes.acquit();
    for (const stop of this.stops) await stop();
  }

  private blame(): void {
    this.failed = true;
    if (!this.proven) this.crashes.suspect();
  }

  private end(status: number): void {
    process.exitCode ||= status;
    this.resolve();
  }
}
