// `golem calibrate`: a dialogue that takes two points for each CV jack.
import readline from "node:readline";
import type { Board } from "../../hw/boards/board.js";
import { JACK_NAMES, type JackCalibration, POINTS, type Point } from "../control/box/calibration.js";
import { JACK_KINDS, type JackKind } from "../control/box/calibration-file.js";
import { resolveHome } from "../control/files/home.js";
import { quote } from "../rack/names.js";
import { UserError } from "../rack/problems.js";
import { type Link, openBox } from "./box-link.js";
import type { HomeOption } from "./options.js";
import { table } from "./output.js";

export interface CalibrateOptions extends HomeOption {
  board?: string;
  input?: number;
  output?: number;
  show?: boolean;
  reset?: boolean;
}

type Jack = JackCalibration & { readonly kind: JackKind };
/** Resolves with nothing at the end of the input. */
type Ask = (question: string) => Promise<string | undefined>;

async function jacksOf(link: Link, board: Board, { input, output }: CalibrateOptions): Promise<Jack[]> {
  const all = (await link.execute({ do: "calibration" })).calibration as Record<JackKind, JackCalibration[]>;
  const { missing } = (await link.execute({ do: "jacks" })).jacks as { missing: string[] };
  const chosen = { cv_in: input, cv_out: output };
  return JACK_KINDS.flatMap((kind) => {
    const jacks = all[kind].map((jack) => ({ ...jack, kind }));
    const index = chosen[kind];
    if (index !== undefined) {
      if (index <= jacks.length) return jacks.slice(index - 1, index);
      throw new UserError(`The board ${quote(board.name)} has no ${JACK_NAMES[kind]} ${index}.`);
    }
    return (input ?? output) ? [] : jacks.filter((_, i) => !missing.includes(board[kind][i]?.chip ?? ""));
  });
}

/** Takes "-4", "−4,02 V" and the like. */
function readVolts(answer: string): number {
  const figure = answer.replace("−", "-").replace(",", ".").replace(/\s*v$/, "");
  if (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(figure)) return Number(figure);
  throw new UserError(`${quote(answer)} is not a voltage. Write it like -3.98.`);
}

/** Asks until the point has been taken, or given up. */
async function takePoint(link: Link, ask: Ask, jack: Jack, point: Point): Promise<"taken" | "skip" | "quit"> {
  const { kind, index } = jack;
  const name = `${JACK_NAMES[kind]} ${index}`;
  if (kind === "cv_out") await link.execute({ do: "calibrate_hold", index, point });
  const question =
    kind === "cv_in"
      ? `${name}: patch in ${jack[point]} V and press Enter, or type the voltage that you have instead: `
      : `${name} should now be near ${jack[point]} V. Type what a voltmeter reads: `;
  for (;;) {
    const answer = (await ask(question))?.trim().toLowerCase() ?? "q";
    if (/^q(uit)?$/.test(answer)) return "quit";
    if (/^s(kip)?$/.test(answer)) return "skip";
    try {
      const volts = answer === "" && kind === "cv_in" ? jack[point] : readVolts(answer);
      console.log((await link.execute({ do: "calibrate", jack: kind, index, point, volts })).message);
      return "taken";
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      console.log(error.message);
    }
  }
}

async function converse(link: Link, jacks: readonly Jack[]): Promise<void> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stdout });
  const lines = terminal[Symbol.asyncIterator]();
  const ask: Ask = async (question) => {
    terminal.setPrompt(question);
    process.stdout.write(question);
    const { value } = await lines.next();
    if (value === undefined || !process.stdin.isTTY) console.log();
    return value;
  };
  console.log('Each jack takes two voltages, and is stored as soon as it has both. "s" skips a jack, and "q" stops.');
  try {
    for (const jack of jacks) {
      let outcome = "taken";
      for (const point of POINTS) if (outcome === "taken") outcome = await takePoint(link, ask, jack, point);
      if (jack.kind === "cv_out") await link.execute({ do: "calibrate_hold", index: jack.index });
      if (outcome === "quit") return;
    }
  } finally {
    terminal.close();
  }
}

function show(jacks: readonly Jack[]): void {
  const rows = jacks.map(({ kind, index, calibrated, gain, offset_volts }) => [
    `${JACK_NAMES[kind]} ${index}`,
    calibrated ? `gain ${gain.toFixed(4)}, offset ${(1000 * offset_volts).toFixed(1)} mV` : "uncalibrated",
  ]);
  console.log(table(rows));
}

export async function calibrate(options: CalibrateOptions): Promise<void> {
  const home = resolveHome(options.home);
  const { link, board, isRunning } = await openBox(home, options.board);
  try {
    const jacks = await jacksOf(link, board, options);
    if (jacks.length === 0) throw new UserError(`The board ${quote(board.name)} has no working CV jacks.`);
    if (options.reset) {
      for (const { kind, index } of jacks) await link.execute({ do: "calibrate_reset", jack: kind, index });
    } else if (!options.show) {
      if (board.simulated && !isRunning) {
        throw new UserError(
          `The board ${quote(board.name)} is simulated, so nothing can be patched into it unless it is playing. ` +
            'Start it with "golem run", or name a real one with "--board".',
        );
      }
      await converse(link, jacks);
    }
    show(await jacksOf(link, board, options));
  } finally {
    await link.close();
  }
}
