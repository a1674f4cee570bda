import type { EventEmitter } from "node:events";
import type { Box } from "../../control/box/box.js";
import type { Reply } from "../../control/commands/command.js";
import type { Instrument, Notice } from "../../control/instrument.js";
import { UserError } from "../../rack/problems.js";
import { Display } from "./display.js";
import { Gestures } from "./gestures.js";
import { Messages } from "./messages.js";
import { potOverlay, toast } from "./overlays.js";
import type { Done, Host, Screen } from "./screen.js";
import { homeScreen } from "./screens/home.js";
import { ScreenStack } from "./stack.js";
import { textScreen } from "./widgets/text.js";

export interface MenuOptions {
  /** In a render, settings are changed for that render only. */
  readonly offline?: boolean;
  /** Told of a fault in the menu itself, once it is back on the home screen. Otherwise that is thrown. */
  readonly onFault?: (error: unknown) => void;
}

/** The menu on a box's OLED, worked by its encoder and buttons. All its timing is by the instrument's clock. */
export class Menu implements Host {
  readonly instrument: Instrument;
  readonly messages: Messages;

  private readonly stack: ScreenStack;
  private readonly display: Display;
  private readonly gestures: Gestures;
  private readonly unlisteners: (() => void)[] = [];
  private alert: { notice: Notice; screen: Screen } | undefined;
  private lastWarning = "";
  private tickSeconds: number;

  constructor(
    readonly box: Box,
    private readonly options: MenuOptions = {},
  ) {
    const { instrument } = box;
    this.instrument = instrument;
    this.tickSeconds = instrument.seconds;
    this.messages = new Messages(instrument.presets.folder);
    this.stack = new ScreenStack(homeScreen(this));
    this.display = new Display(box);
    this.gestures = new Gestures({
      turn: (turn) => this.act((screen) => screen.turn?.(turn)),
      press: (button) => this.act((screen) => (button === "enter" ? screen.press() : this.back())),
      hold: (button) => {
        if (button === "enter" && !this.stack.top().hold) return false;
        this.act((screen) => (button === "enter" ? screen.hold?.() : this.home()));
        return true;
      },
    });

    this.listen(box, "turn", (steps: number) => this.gestures.turn(steps, instrument.seconds, this.display.wake()));
    this.listen(box, "button", (name: string, down: boolean) => {
      const woke = this.display.wake();
      if (name === "enter" || name === "back") this.gestures.button(name, down, woke);
    });
    this.listen(instrument.pots, "touch", (pot: number) => {
      this.display.wake();
      if (!this.stack.top().showsPots) this.display.cover(potOverlay(instrument.pots, pot), true);
    });
    this.listen(instrument.pots, "page", () => this.invalidate());
    for (const event of ["change", "settings", "presets", "notice"])
      this.listen(instrument, event, () => this.invalidate());
    this.listen(instrument, "notice", (notice: Notice) => this.tell(notice));
    this.listen(instrument, "withdrawn", (notice: Notice) => {
      if (notice === this.alert?.notice && this.stack.isTop(this.alert.screen)) this.back();
    });
    for (const notice of instrument.status().notices) this.tell(notice);
  }

  /** Keeps time, and draws what has changed. To be called many times a second. */
  tick(): void {
    const elapsed = this.instrument.seconds - this.tickSeconds;
    this.tickSeconds += elapsed;
    this.guard(() => {
      this.gestures.tick(elapsed);
      this.stack.tick();
      this.display.update(() => this.stack.top());
    });
  }

  stop(): void {
    for (const unlisten of this.unlisteners.splice(0)) unlisten();
    this.guard(() => this.home());
  }

  send(command: object, done?: Done): Reply {
    const reply = this.instrument.execute(command, { at: this.options.offline ? this.instrument.seconds : undefined });
    this.answer(reply, done);
    return reply;
  }

  store(command: object, done?: Done): void {
    if (this.options.offline) this.send(command, done);
    else {
      const writes: Promise<void>[] = [];
      const reply = this.instrument.execute(command, { defer: (writing) => writes.push(writing) });
      Promise.all(writes).then(
        () => this.answer(reply, done),
        (error) => this.fail(error),
      );
    }
  }

  preview(changes: object): void {
    this.instrument.execute({ do: "settings", changes }, { at: this.instrument.seconds });
  }

  can(command: string): boolean {
    return this.instrument.commands.names.includes(command);
  }

  say(text: string): void {
    this.display.cover(toast(text));
  }

  open(screen: Screen): void {
    this.stack.open(screen);
    this.invalidate();
  }

  back(): void {
    this.closeTo(this.stack.depth - 1);
  }

  home(): void {
    this.closeTo(0);
  }

  mark(): () => void {
    const { depth } = this.stack;
    return () => this.closeTo(depth);
  }

  private closeTo(depth: number): void {
    this.invalidate();
    this.stack.closeTo(depth);
  }

  private invalidate(): void {
    this.stack.invalidate();
    this.display.invalidate();
  }

  private act(action: (screen: Screen) => void): void {
    this.display.cover(undefined);
    this.guard(() => action(this.stack.top()));
  }

  private answer(reply: Reply, done: Done | undefined): void {
    const success = typeof done === "function" ? done(reply) : done;
    // Each step of a turn draws the same warning, which would hide the value.
    const message = reply.warnings?.join("\n") ?? "";
    if (message !== "" && message !== this.lastWarning) this.tell({ level: "warn", message });
    else if (success) this.say(success);
    this.lastWarning = message;
    this.invalidate();
  }

  /** An error stays until it has been seen. Anything less passes by, and leaves the controls as they were. */
  private tell(notice: Notice): void {
    const text = this.messages.add(notice);
    const alerting = this.stack.isTop(this.alert?.screen);
    if (notice.level !== "error") {
      if (!alerting) this.say(text);
      return;
    }
    if (alerting) this.back();
    this.alert = { notice, screen: textScreen(this, "Problem", text) };
    this.open(this.alert.screen);
    this.gestures.cancel();
    this.display.wake();
    this.display.cover(undefined);
  }

  private listen<A extends unknown[]>(source: EventEmitter, event: string, listener: (...args: A) => void): void {
    const guarded = (...args: unknown[]): void => this.guard(() => listener(...(args as A)));
    source.on(event, guarded);
    this.unlisteners.push(() => source.off(event, guarded));
  }

  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (error instanceof UserError) this.instrument.notify("error", error.message);
    else if (!this.options.onFault) throw error;
    else {
      this.stack.abandon();
      this.invalidate();
      this.options.onFault(error);
    }
  }
}
