import { EventEmitter } from "node:events";
import type { Reply } from "../../control/commands/command.js";
import type { Notice } from "../../control/instrument.js";
import { UserError } from "../../rack/problems.js";
import { drawHeader, drawMessage, HEADER_ROWS, KEY_ROWS, keyLine, MESSAGE_ROWS } from "./chrome.js";
import { help } from "./dialogs/help.js";
import { type Canvas, splitRows } from "./draw/canvas.js";
import { wrap } from "./draw/text.js";
import type { Link } from "./link.js";
import type { Action, Host, Pane, View } from "./pane.js";
import { Scope } from "./scope.js";
import { addModule, findModule } from "./tasks/modules.js";
import { leave, masterLevel, newRack, save, travel } from "./tasks/session.js";
import { cablesView, routingsView } from "./views/links.js";
import { potsView } from "./views/pots.js";
import { presetsView } from "./views/presets.js";
import { RackView } from "./views/rack.js";
import { voicesView } from "./views/voices.js";

const SMALLEST = { width: 56, height: 14 };
/** How long news stays on screen if no key is pressed. Warnings and errors wait for a key. */
const NEWS_MS = 5000;
/** How many of the warnings from before the editor was opened are shown, such as that there is no sound card. */
const EARLIER_NOTICES = 3;
const SCOPE_SHARE = 0.4;
const LOST: Notice = { level: "error", message: "The connection to the instrument is lost. Trying again..." };

/** The whole editor, short of the terminal: keys go in, and it draws itself on a canvas. */
export class Editor extends EventEmitter<{ update: []; leave: [] }> implements Host {
  readonly scope: Scope;
  private readonly rack: RackView;
  private readonly views: readonly View[];
  private view: View;
  private dialogs: Pane[] = [];
  private notice: (Notice & { until: number }) | undefined;
  private typedAhead: Promise<void> = Promise.resolve();

  /** If it `ownsInstrument`, leaving stops the sound, and so asks about unsaved edits. */
  constructor(
    readonly link: Link,
    private readonly ownsInstrument: boolean,
  ) {
    super();
    this.scope = new Scope(link);
    this.view = this.rack = new RackView(this);
    this.views = [
      this.rack,
      ...[cablesView, routingsView, potsView, voicesView, presetsView].map((make) => make(this)),
    ];
    link.on("update", () => this.emit("update")).on("notice", ({ level, message }) => this.say(level, message));
    const earlier = link.status?.notices.slice(-EARLIER_NOTICES).map(({ message }) => message) ?? [];
    if (earlier.length > 0) this.say("warn", earlier.join("\n"));
    else if (ownsInstrument) this.say("info", "Started a simulated instrument, which plays until you leave.");
    link.on("update", this.offerPanel);
  }

  /** Once, if there is no sound card. An instrument that is still starting has no panel yet. */
  private readonly offerPanel = (): void => {
    const { status } = this.link;
    if (status?.audio !== "null" || !status.panel) return;
    this.link.off("update", this.offerPanel);
    const { level, message } =
      this.notice && this.notice.level !== "info"
        ? this.notice
        : { level: "warn" as const, message: "There is no sound card." };
    this.say(level, `${message}\nTo hear the rack, open ${status.panel} and press Listen.`);
  };

  /** Keys take turns, each seeing the rack that the one before left, so typing ahead is safe. */
  press(key: string): Promise<void> {
    this.typedAhead = this.typedAhead.then(() => this.act(key));
    return this.typedAhead;
  }

  async send(command: object, done?: string): Promise<Reply> {
    const reply = await this.link.execute(command);
    const news = done ?? reply.message;
    if (reply.warnings?.length) this.say("warn", reply.warnings.join("\n"));
    else if (news && this.notice?.level !== "warn") this.say("info", news);
    return reply;
  }

  say(level: Notice["level"], message: string): void {
    this.notice = { level, message, until: level === "info" ? Date.now() + NEWS_MS : Number.POSITIVE_INFINITY };
    this.emit("update");
  }

  open(dialog: Pane): void {
    this.dialogs.push(dialog);
  }

  close(dialog: Pane): void {
    this.dialogs = this.dialogs.filter((other) => other !== dialog);
  }

  reveal(module?: string): void {
    this.view = this.rack;
    this.rack.show(module);
  }

  draw(canvas: Canvas): void {
    const { area } = canvas;
    if (area.width < SMALLEST.width || area.height < SMALLEST.height) {
      const plea = `Make the window at least ${SMALLEST.width} by ${SMALLEST.height}, or press q to leave.`;
      for (const [y, line] of wrap(plea, area.width).entries()) canvas.write(area, y, [[line]]);
      return;
    }
    const [header, below] = splitRows(area, HEADER_ROWS);
    const [body, footer] = splitRows(below, below.height - MESSAGE_ROWS - KEY_ROWS);
    const [message, keys] = splitRows(footer, MESSAGE_ROWS);
    const [main, scope] = splitRows(body, body.height - (this.scope.port ? Math.round(body.height * SCOPE_SHARE) : 0));
    const dialog = this.dialogs.at(-1);
    const pane = dialog ?? this.view;

    drawHeader(canvas, header, this.link, this.views, this.view);
    canvas.muted = dialog !== undefined;
    this.view.draw(canvas, main);
    canvas.muted = false;
    this.scope.draw(canvas, scope);
    dialog?.draw(canvas, body);
    const notice = this.notice && Date.now() < this.notice.until ? this.notice : undefined;
    drawMessage(canvas, message, notice ?? (this.link.connected ? undefined : LOST), pane.about?.());
    canvas.writeAll(keys, [keyLine(pane.actions(), keys.width), dialog ? [] : keyLine(this.everywhere(), keys.width)]);
    this.link.follow({ ports: this.view.ports?.() ?? [], scope: this.scope.following });
  }

  private async act(key: string): Promise<void> {
    this.notice = undefined;
    if (key === "ctrl-c") this.dialogs = [];
    const dialog = this.dialogs.at(-1);
    const actions = dialog ? dialog.actions() : [...this.view.actions(), ...this.everywhere()];
    const action = actions.find(({ keys }) => keys.includes(key));
    try {
      if (action) await action.run(key);
      else if ([...key].length === 1) dialog?.type?.(key);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.say("error", error.message);
    }
    this.emit("update");
  }

  private turn(steps: number): unknown {
    this.view = this.views.at((this.views.indexOf(this.view) + steps) % this.views.length) ?? this.rack;
    return this.view.enter?.();
  }

  private everywhere(): Action[] {
    return [
      { keys: ["tab", "shift-tab"], label: "view", run: (key) => this.turn(key === "tab" ? 1 : -1) },
      { keys: ["a"], label: "add", run: () => addModule(this) },
      { keys: ["u", "ctrl-z"], label: "undo", run: () => travel(this, "undo") },
      { keys: ["U", "ctrl-y"], label: "redo", run: () => travel(this, "redo") },
      { keys: ["s", "ctrl-s"], label: "save", run: () => save(this, () => this.view.enter?.()) },
      { keys: ["n"], label: "new", run: () => newRack(this) },
      { keys: ["/"], label: "find", run: () => findModule(this) },
      { keys: ["l"], label: "level", run: () => masterLevel(this) },
      ...this.scope.actions(),
      { keys: ["q", "ctrl-c"], label: "quit", run: () => leave(this, this.ownsInstrument, () => this.emit("leave")) },
      { keys: ["?", "f1"], label: "help", run: () => help(this) },
    ];
  }
}
