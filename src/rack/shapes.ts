// Building blocks for the schemas of every file and command that we read, with messages meant for musicians.
import * as v from "valibot";
import { matchName, quote, suggest } from "./names.js";
import { DataError } from "./problems.js";

function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

const lastKey = (issue: v.BaseIssue<unknown>): unknown => issue.path?.at(-1)?.key;

/** Lists count as objects in JavaScript, but not here. */
const notList = <T>() =>
  v.check<T, string>((value) => !Array.isArray(value), "should be an object in { }, not a list.");

/** An object with just these keys. */
export function shape<const E extends v.ObjectEntries>(entries: E) {
  const object = v.strictObject(entries, (issue) => {
    const key = String(lastKey(issue));
    if (issue.expected === "never") return `is not known here. ${suggest(key, Object.keys(entries))}`;
    return issue.expected === "Object"
      ? `should be an object in { }, not ${show(issue.input)}.`
      : "is missing. Add it.";
  });
  return v.pipe(v.unknown(), notList(), object);
}

/** An object whose keys the user chooses. */
export function dictionary<const S extends v.GenericSchema>(value: S) {
  const message = (issue: v.RecordIssue): string => `should be an object in { }, not ${show(issue.input)}.`;
  return v.pipe(v.unknown(), notList(), v.record(v.string(), value, message));
}

export function list<const S extends v.GenericSchema>(item: S) {
  return v.array(item, (issue) => `should be a list in [ ], not ${show(issue.input)}.`);
}

export const text = v.string((issue) => `should be text in double quotes, not ${show(issue.input)}.`);

export const flag = v.boolean((issue) => `should be true or false, not ${show(issue.input)}.`);

export function number(min: number, max: number) {
  const message = (issue: v.BaseIssue<unknown>): string =>
    `should be a number from ${min} to ${max}, not ${show(issue.input)}.`;
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

export function whole(min: number, max: number) {
  return v.pipe(
    number(min, max),
    v.integer((issue) => `should be a whole number, not ${show(issue.input)}.`),
  );
}

/** One of these words, in any case. */
export function oneOf<const N extends readonly string[]>(names: N) {
  return v.pipe(
    text,
    v.transform((name) => matchName(name, names) ?? name),
    v.picklist(names, (issue) => `cannot be ${show(issue.input)}. ${suggest(String(issue.input), names)}`),
  );
}

/** The `format` of a stored file. */
export function formatVersion(newest: number) {
  const message = (issue: v.BaseIssue<unknown>): string => `should be the number ${newest}, not ${show(issue.input)}.`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(1, message),
    v.maxValue(newest, (issue) => `is ${issue.input}, but this version reads up to ${newest}. Update Golem Rack.`),
  );
}

/** Listing every fault of more values than this could take more memory than a Pi has, so only the first is found. */
const MOST_VALUES_SEARCHED = 20_000;

function isHuge(value: unknown): boolean {
  const values = [value];
  for (const item of values) {
    if (typeof item !== "object" || item === null) continue;
    for (const child of Array.isArray(item) ? item : Object.values(item))
      if (values.push(child) > MOST_VALUES_SEARCHED) return true;
  }
  return false;
}

/** Checks a value against a schema. `what` names the whole, as in "The preset". */
export function conform<S extends v.GenericSchema>(schema: S, value: unknown, what: string): v.InferOutput<S> {
  const result = v.safeParse(schema, value, { abortPipeEarly: true, abortEarly: isHuge(value) });
  if (result.success) return result.output;
  // A newer format is the cause of whatever else looks wrong, so it is reported alone.
  const newer = result.issues.find((issue) => issue.type === "max_value" && lastKey(issue) === "format");
  // A misspelt key is also a missing one, and the misspelling says more.
  const issues = newer
    ? [newer]
    : result.issues.toSorted((a, b) => Number(b.expected === "never") - Number(a.expected === "never"));
  throw new DataError(
    issues.slice(0, 20).map((issue) => {
      const path = issue.path?.map(({ key }) => key as string | number) ?? [];
      const key = path.at(-1);
      const subject = key === undefined ? what : typeof key === "number" ? `Item ${key + 1}` : quote(key);
      return { path, message: `${subject} ${issue.message}` };
    }),
  );
}
