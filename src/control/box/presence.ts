import { type Chip, isI2c } from "../../../hw/boards/board.js";
import { NoAnswer } from "../../../hw/buses/buses.js";
import { quote } from "../../rack/names.js";
import { messageOf } from "../../rack/problems.js";
import type { Reporter } from "./exchange.js";

const RETRY_MS = 500;

/** Keeps track of whether a chip is there, and says so once when that changes. */
export class Presence {
  /** When to try again, while it is missing. */
  retryMs = Number.NEGATIVE_INFINITY;
  private state: "unknown" | "present" | "missing" = "unknown";

  /** `missing` is the chip's own cell of `Exchange.missing`. */
  constructor(
    private readonly chip: Chip,
    private readonly missing: Int32Array,
    private readonly report: Reporter,
  ) {}

  get present(): boolean {
    return this.state === "present";
  }

  answered(): void {
    if (this.state === "missing") this.report({ kind: "notice", level: "info", message: `${this.name} is answering.` });
    this.state = "present";
    this.missing[0] = 0;
  }

  failed(error: unknown, nowMs: number): void {
    const unanswered = error instanceof NoAnswer;
    const neverFitted = unanswered && this.state === "unknown" && isI2c(this.chip) && this.chip.optional;
    if (this.state !== "missing" && !neverFitted) {
      const advice = unanswered ? " Check its wires; it will be used again as soon as it answers." : "";
      this.report({
        kind: "notice",
        level: "warn",
        message: `${this.name} is not working. ${messageOf(error)}${advice}`,
      });
    }
    this.state = "missing";
    this.missing[0] = 1;
    this.retryMs = nowMs + RETRY_MS;
  }

  private get name(): string {
    return `The ${this.chip.type} ${quote(this.chip.id)}`;
  }
}
