import fs from "node:fs";
import { read, unit } from "./checks.mjs";

const SCHED_FIFO = 1;
/** Fields 40 and 41 of a thread's stat file, counted from the one after its name. */
const [PRIORITY, POLICY] = [37, 38];

/** The service's SCHED_FIFO threads, the most urgent first. */
export function realtimeThreads() {
  const tasks = `/proc/${unit("MainPID")}/task`;
  return fs
    .readdirSync(tasks)
    .map((id) => ({ id, fields: read(`${tasks}/${id}/stat`).split(") ")[1].split(" ").map(Number) }))
    .flatMap(({ id, fields }) => (fields[POLICY] === SCHED_FIFO ? { id, priority: fields[PRIORITY] } : []))
    .sort((a, b) => b.priority - a.priority);
}
