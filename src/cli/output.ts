// How the command line prints.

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
