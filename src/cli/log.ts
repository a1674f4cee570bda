import { createRequire } from "node:module";
import type * as Pino from "pino";

type Level = "info" | "warn" | "error" | "fatal";

export type Log = Record<Level, (message: string) => void> & {
  /** Writes what has been held back, and from then on each message at once. */
  open(): void;
};

/** By pino's level. */
const LABELS: Record<number, string> = { 40: "warning: ", 50: "error: ", 60: "error: " };
const JOURNAL_PRIORITIES: Record<number, string> = { 30: "<6>", 40: "<4>", 50: "<3>", 60: "<2>" };

/** The journal keeps the time itself, and takes each line's priority from its prefix. */
function format(record: string, journal: boolean): string {
  const { level, msg } = JSON.parse(record) as { level: number; msg: string };
  const json = process.env.GOLEM_LOG === "json";
  if (!journal) return json ? record : `${LABELS[level] ?? ""}${msg}\n`;
  return (json ? record.trimEnd() : msg).replace(/^/gm, JOURNAL_PRIORITIES[level] ?? "").concat("\n");
}

/**
 * Plain lines on standard output; `GOLEM_LOG=json` leaves pino's own records as they are. Nothing is written until
 * `open`, so that loading pino does not delay the first sound.
 */
export function createLog(journal = false): Log {
  const held: [Level, string][] = [];
  let logger: Pino.Logger | undefined;
  const writer = (level: Level) => (message: string) =>
    void (logger ? logger[level](message) : held.push([level, message]));
  return {
    info: writer("info"),
    warn: writer("warn"),
    error: writer("error"),
    fatal: writer("fatal"),
    open() {
      if (logger) return;
      // A log on a full disk, or a terminal that has gone, is no reason to stop playing.
      process.stdout.removeAllListeners("error").on("error", () => {});
      const { pino } = createRequire(import.meta.url)("pino") as typeof Pino;
      logger = pino({ base: null }, { write: (record) => void process.stdout.write(format(record, journal)) });
      for (const [level, message] of held) logger[level](message);
    },
  };
}
