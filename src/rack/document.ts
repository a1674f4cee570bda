// Reads JSON as people save it, and turns a place in the data back into a file and line.
import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { DEFAULT_LIMITS, type Limits, limitAdvice, MEGABYTE, type SizeLimit } from "./limits.js";
import { printable, quote } from "./names.js";
import { DataError, type Path, type Problem, UserError } from "./problems.js";

const SYNTAX_CAUSES: Record<string, string> = {
  InvalidSymbol: 'This is not JSON. Names and text need straight double quotes, like "this".',
  InvalidNumberFormat: "This number is malformed. Write it like 0.5 or -12.",
  PropertyNameExpected: "A name in double quotes should come next.",
  ValueExpected: "A value should come next.",
  ColonExpected: "A colon should follow the name.",
  CommaExpected: "A comma is missing before this. Decimals take a point: 0.5, not 0,5.",
  CloseBraceExpected: 'A "}" is missing. Was the file cut short?',
  CloseBracketExpected: 'A "]" is missing. Was the file cut short?',
  EndOfFileExpected: "There is more text after the closing bracket. Remove it, or an earlier bracket.",
  UnexpectedEndOfComment: 'A comment is never closed. End it with "*/".',
  UnexpectedEndOfString: "A closing double quote is missing.",
  UnexpectedEndOfNumber: "This number is unfinished. Write it like 0.5 or -12.",
  InvalidCharacter: "Text in quotes cannot hold a tab or another control code.",
};
const ESCAPE_CAUSE = 'A backslash in quotes must be doubled: "\\\\".';

/** Keys that JavaScript objects cannot hold safely. */
const RESERVED_KEYS = new Set(["__proto__", "constructor", "prototype"]);

/** UTF-16 shows in its byte-order mark, or else in the zero half of the first character, which is ASCII in JSON. */
function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
    throw new UserError(`${file}:${line}: This is not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`);
  }
}

export function checkSize(bytes: number, file: string, limits: Limits, limit: SizeLimit = "preset_megabytes"): void {
  if (bytes <= limits[limit] * MEGABYTE) return;
  const cause = `The file is over the size limit of ${limits[limit]} MB.`;
  throw new UserError(`${printable(file)}: ${cause} ${limitAdvice(limit)}`);
}

/** Where a value starts, and the same for what it holds. */
interface Place {
  readonly line: number;
  children?: Map<string | number, Place>;
}

/** A parsed JSON file that may have comments, trailing commas, a byte-order mark, or be UTF-16. */
export class JsonDocument {
  readonly value: unknown;
  private readonly file: string;
  private readonly root: Place;

  constructor(source: Uint8Array | string, file: string, limits: Limits = DEFAULT_LIMITS) {
    this.file = printable(file);
    checkSize(source.length, file, limits);
    const text = typeof source === "string" ? source.replace(/^\ufeff/, "") : decode(source, this.file);
    if (/^[\s\0]*$/.test(text)) throw new UserError(`${this.file}:1: The file is empty.`);
    [this.value, this.root] = this.parse(text, limits);
  }

  /** `file:line: message`, at the nearest place that exists. */
  describe({ path, message }: Problem): string {
    let place = this.root;
    for (const key of path) {
      const child = place.children?.get(key);
      if (!child) break;
      place = child;
    }
    return `${this.file}:${place.line + 1}: ${message}`;
  }

  /** Runs `read` on the value, and gives whatever it refuses a file and line. */
  read<T>(read: (value: unknown) => T, path: Path = []): T {
    try {
      return read(this.value);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const placed = error.problems.map((problem) => this.describe({ ...problem, path: [...path, ...problem.path] }));
      throw new UserError(placed.join("\n"));
    }
  }

  private parse(text: string, limits: Limits): [unknown, Place] {
    const fail = (line: number, cause: string): never => {
      throw new UserError(`${this.file}:${line + 1}: ${cause}`);
    };
    const top = { value: [] as unknown[], place: { line: 0 } as Place };
    const open: { value: unknown[] | Record<string, unknown>; place: Place }[] = [];
    let key = { name: "", line: 0 };

    const add = (value: unknown, line: number): Place => {
      const parent = open.at(-1) ?? top;
      const place = { line: Array.isArray(parent.value) ? line : key.line };
      // Made only now, as a million empty objects would otherwise take half of a Pi's memory.
      parent.place.children ??= new Map();
      if (Array.isArray(parent.value)) parent.place.children.set(parent.value.push(value) - 1, place);
      else {
        parent.value[key.name] = value;
        parent.place.children.set(key.name, place);
      }
      return place;
    };
    const begin = (value: unknown[] | Record<string, unknown>, line: number): void => {
      if (open.push({ value, place: add(value, line) }) <= limits.nesting) return;
      fail(line, `The nesting is over the limit of ${limits.nesting} levels. ${limitAdvice("nesting")}`);
    };

    visit(
      text,
      {
        onObjectBegin: (_offset, _length, line) => begin({}, line),
        onArrayBegin: (_offset, _length, line) => begin([], line),
        onObjectEnd: () => void open.pop(),
        onArrayEnd: () => void open.pop(),
        onLiteralValue: (value, _offset, _length, line) => void add(value, line),
        onObjectProperty(name, _offset, _length, line) {
          const earlier = open.at(-1)?.place.children?.get(name);
          if (earlier) fail(line, `${quote(name)} is already given on line ${earlier.line + 1}. Rename or remove one.`);
          if (RESERVED_KEYS.has(name)) fail(line, `${quote(name)} is a reserved word. Choose another name.`);
          key = { name, line };
        },
        onError(code: ParseErrorCode, offset, _length, line) {
          if (open.length === 0 && top.value.length === 0 && offset >= text.length) fail(0, "The file is empty.");
          if (offset >= text.length) fail(line, "The file ends too early: a bracket is still open. Was it cut short?");
          fail(line, SYNTAX_CAUSES[printParseErrorCode(code)] ?? ESCAPE_CAUSE);
        },
      },
      { allowTrailingComma: true },
    );
    return [top.value[0], top.place.children?.get(0) ?? top.place];
  }
}

export function isReserved(key: string): boolean {
  return RESERVED_KEYS.has(key);
}
