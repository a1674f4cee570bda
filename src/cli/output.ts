// How the command line prints.
import { printable } from "../rack/names.js";

export function warn(message: string): void {
  console.error(`warning: ${message}`);
}

/** Rows with their columns lined up. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows
    .map((row) => (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ")).trimEnd())
    .join("\n");
}

/** `JSON.stringify` lets through the control codes above ASCII, which some terminals obey. */
export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2).split("\n").map(printable).join("\n"));
}
