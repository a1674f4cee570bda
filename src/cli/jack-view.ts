// `golem doctor --live`: every pot, jack and button, with what each has been seen to do.
import { setTimeout as sleep } from "node:timers/promises";
import type { Board, Channel } from "../../hw/boards/board.js";
import type { Readings } from "../control/box/box.js";
import { printable, quote } from "../rack/names.js";
import { openBox } from "./box-link.js";
import { printJson, table } from "./output.js";

const FRAME_MS = 100;
const BAR_CELLS = 20;
const SCREEN = {
  enter: "\x1b[?1049h\x1b[?25l\x1b[?7l",
  leave: "\x1b[?7h\x1b[?25h\x1b[?1049l",
  home: "\x1b[H",
  clearLine: "\x1b[K",
  clearRest: "\x1b[J",
};

const bar = (share: number): string =>
  `[${"#".repeat(Math.round(BAR_CELLS * Math.min(Math.max(share, 0), 1))).padEnd(BAR_CELLS, ".")}]`;
const percent = (share: number): string => `${(100 * share).toFixed(1)} %`;
const volts = (value: number): string => `${value > -0.005 ? "+" : "-"}${Math.abs(value).toFixed(2)} V`;

/** Remembers the extremes, since a hand on a pot leaves no eye for the screen. */
export class JackView {
  private readonly extremes = new Map<string, [low: number, high: number]>();

  constructor(private readonly board: Board) {}

  draw(readings: Readings): string[] {
    const { board } = this;
    const level = (name: string, jack: Channel, value: number, share: number, format: typeof volts): string[] => {
      const wire = `${printable(jack.chip)} ${jack.channel}`;
      if (readings.missing.includes(jack.chip)) return [name, wire, "its chip does not answer", ""];
      const [low, high] = this.widen(name, value);
      return [name, wire, `${bar(share)} ${format(value).padStart(7)}`, `${format(low)} to ${format(high)}`];
    };
    const cvs = (name: string, kind: "cv_in" | "cv_out"): string[][] =>
      board[kind].map((jack, i) => {
        const value = readings[kind][i] ?? 0;
        return level(
          `${name} ${i + 1}`,
          jack,
          value,
          (value - jack.min_volts) / (jack.max_volts - jack.min_volts),
          volts,
        );
      });
    const gates = (name: string, kind: "gate_in" | "gate_out"): string[][] =>
      board[kind].map(({ pin }, i) => [
        `${name} ${i + 1}`,
        `pin ${pin}`,
        readings[kind][i] ? "HIGH" : "low",
        `pulses: ${readings[`${kind}_pulses`][i]}`,
      ]);
    const { encoder, screen } = board;
    return table([
      ["", "Wired to", "Now", "Seen"],
      ...board.pots.map((pot, i) => level(`Pot ${i + 1}`, pot, readings.pots[i] ?? 0, readings.pots[i] ?? 0, percent)),
      ...cvs("CV in", "cv_in"),
      ...gates("Gate in", "gate_in"),
      ...(encoder ? [["Encoder", `pins ${encoder.a}, ${encoder.b}`, `${readings.detents} clockwise`, ""]] : []),
      ...board.buttons.map(({ name, pin }) => {
        const { held = false, presses = 0 } = readings.buttons[name] ?? {};
        return [`Button ${name}`, `pin ${pin}`, held ? "DOWN" : "up", `presses: ${presses}`];
      }),
      ...(screen
        ? [["Screen", screen.type, readings.missing.includes(screen.id) ? "does not answer" : "answers", ""]]
        : []),
      ...gates("Gate out", "gate_out"),
      ...cvs("CV out", "cv_out"),
    ]).split("\n");
  }

  private widen(name: string, value: number): [low: number, high: number] {
    const [low, high] = this.extremes.get(name) ?? [value, value];
    const widened: [number, number] = [Math.min(low, value), Math.max(high, value)];
    this.extremes.set(name, widened);
    return widened;
  }
}

/** Redraws until Ctrl-C, and then leaves the last picture. Into a pipe, it prints one. */
export async function watchJacks(home: string, options: { board?: string; json?: boolean }): Promise<void> {
  const { link, board, isRunning } = await openBox(home, options.board);
  const read = async (): Promise<Readings> => (await link.execute({ do: "jacks" })).jacks as Readings;
  const view = new JackView(board);
  const heading = `The ${board.simulated ? "simulated " : ""}board ${quote(board.name)}, ${isRunning ? "as it plays" : "without sound"}.`;
  let watching = process.stdout.isTTY;
  const stop = (): void => {
    watching = false;
  };
  try {
    if (options.json) return printJson(await read());
    if (watching) {
      process.once("SIGINT", stop).once("SIGTERM", stop);
      process.stdout.write(SCREEN.enter);
      try {
        for (; watching; await sleep(FRAME_MS)) {
          const lines = [`${heading} Ctrl-C stops.`, ...view.draw(await read())];
          const room = process.stdout.rows || lines.length;
          if (lines.length > room) lines.splice(room - 1, lines.length, "Make the window taller to see the rest.");
          process.stdout.write(
            SCREEN.home + lines.map((line) => line + SCREEN.clearLine).join("\n") + SCREEN.clearRest,
          );
        }
      } finally {
        process.stdout.write(SCREEN.leave);
      }
    }
    console.log([heading, ...view.draw(await read())].join("\n"));
  } finally {
    await link.close();
  }
}
