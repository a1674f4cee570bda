// Plain JSON objects.

export type Table = Record<string, unknown>;

export const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Tables are merged key by key; lists and everything else replace what was there. */
export function overlay(base: unknown, changes: unknown): unknown {
  if (!isTable(base) || !isTable(changes)) return changes;
  const changed = Object.entries(changes).map(([key, value]) => [key, overlay(base[key], value)]);
  return { ...base, ...Object.fromEntries(changed) };
}
