import { type Logger, pino } from "pino";

const LABELS: Record<number, string> = { 40: "warning: ", 50: "error: ", 60: "error: " };

/** One plain line a record, on standard output. `GOLEM_LOG=json` leaves pino's own records as they are. */
export function createLog(): Logger {
  const write = (record: string): void => {
    const { level, msg } = JSON.parse(record) as { level: number; msg: string };
    process.stdout.write(process.env.GOLEM_LOG === "json" ? record : `${LABELS[level] ?? ""}${msg}\n`);
  };
  return pino({ base: null }, { write });
}
