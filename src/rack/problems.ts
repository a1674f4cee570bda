/** The keys and indices that lead to a place in a document. */
export type Path = readonly (string | number)[];

export interface Problem {
  readonly path: Path;
  readonly message: string;
}

/** A refusal of something that the user gave us. Its message is for them, and is safe to print. */
export class UserError extends Error {
  override name = "UserError";
}

/** A refusal that knows its places within a document, but not yet the document's name. */
export class DataError extends UserError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ message }) => message).join("\n"));
  }
}

export function refuse(message: string, ...path: Path): never {
  throw new DataError([{ path, message }]);
}

/** Runs `read`, placing whatever it refuses under `path`. */
export function within<T>(path: Path, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError(error.problems.map((problem) => ({ ...problem, path: [...path, ...problem.path] })));
  }
}

const MOST_PROBLEMS = 20;

/** Reads every item, so that one refusal can list all that is wrong. An item's key is its place. */
export function readEach<K extends string | number, V, T>(items: Iterable<[K, V]>, read: (item: V, key: K) => T): T[] {
  const results: T[] = [];
  const problems: Problem[] = [];
  for (const [key, item] of items) {
    try {
      results.push(within([key], () => read(item, key)));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (problems.push(...error.problems) >= MOST_PROBLEMS) break;
    }
  }
  if (problems.length > 0) throw new DataError(problems);
  return results;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
