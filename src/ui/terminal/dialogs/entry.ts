import { type Line, widthOf } from "../draw/text.js";
import type { Action } from "../pane.js";

/** Room for a drawn curve. */
const LONGEST_ENTRY = 1000;

/** A line of text being typed. */
export class Entry {
  /** `offered` text is replaced by the first character typed. */
  constructor(
    public text = "",
    private offered = false,
  ) {}

  type(character: string): void {
    const kept = this.offered ? "" : this.text;
    this.set(kept.length < LONGEST_ENTRY ? kept + character : kept);
  }

  actions(): Action[] {
    return [
      { keys: ["backspace"], run: () => this.set([...this.text].slice(0, -1).join("")) },
      { keys: ["ctrl-u"], run: () => this.set("") },
      { keys: ["right"], run: () => this.set(this.text) },
    ];
  }

  /** As much of its end as fits. */
  line(width: number, placeholder = ""): Line {
    const characters = [...this.text];
    while (characters.length > 0 && widthOf(characters.join("")) > width - 3) characters.shift();
    return [
      ["> ", "accent"],
      [characters.join(""), this.offered ? "cursor" : "bold"],
      [" ", "cursor"],
      [this.text ? "" : ` ${placeholder}`, "dim"],
    ];
  }

  private set(text: string): void {
    this.text = text;
    this.offered = false;
  }
}
