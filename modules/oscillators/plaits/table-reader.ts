const SPACE: i32 = 0x20;
const BAR: i32 = 0x7c;
const QUOTE: i32 = 0x22;
const MINUS: i32 = 0x2d;
const POINT: i32 = 0x2e;
const ZERO: i32 = 0x30;

/**
 * Reads the tables that patches and words are written in. They are text, rather than object literals, because those
 * would be code to compile at every start. Bars between columns and names in quotes are only for people.
 */
export class TableReader {
  private at: i32 = 0;

  constructor(private readonly text: string) {}

  get done(): bool {
    return this.skipSpace() < 0;
  }

  /** Steps over `word` if it comes next. */
  take(word: string): bool {
    this.skipSpace();
    for (let i = 0; i < word.length; i++) if (this.text.charCodeAt(this.at + i) !== word.charCodeAt(i)) return false;
    this.at += word.length;
    return true;
  }

  number(): f32 {
    const negative = this.skipSpace() === MINUS;
    if (negative) this.at++;
    const start = this.at;
    let digits: f32 = 0;
    let scale: f32 = 0;
    for (; ; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code === POINT) scale = 1;
      else if (u32(code - ZERO) > 9) break;
      else {
        digits = 10 * digits + f32(code - ZERO);
        scale *= 10;
      }
    }
    if (this.at === start) throw new Error("A built-in table has something else in the place of a number.");
    return (negative ? -digits : digits) / (scale > 0 ? scale : 1);
  }

  /** A name of up to four letters, packed into one number so that it is quick to compare. */
  name(): i32 {
    let packed = 0;
    for (let code = this.skipSpace(); code > SPACE; code = this.text.charCodeAt(++this.at))
      packed = (packed << 8) | code;
    return packed;
  }

  /** Returns the next character, or -1 at the end. */
  private skipSpace(): i32 {
    for (let quoted = false; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code === QUOTE) quoted = !quoted;
      else if (code > SPACE && code !== BAR && !quoted) return code;
    }
    return -1;
  }
}
