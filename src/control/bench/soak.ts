// What the two parts of the soak have in common.
import type { Patch } from "../../rack/patch.js";
import type { Settings } from "../files/settings.js";
import type { Check } from "./verdicts.js";

export interface SoakJob {
  readonly patch: Patch;
  readonly seconds: number;
  /** A scratch folder. */
  readonly home: string;
  readonly settings: Settings;
  /** Ends the soak early, with a report on what was played. */
  readonly signal: AbortSignal;
  /** Told now and then how many seconds have been played. */
  onProgress(seconds: number): void;
}

export interface SoakReport {
  readonly seconds: number;
  readonly checks: readonly Check[];
  /** What was done and seen, with no verdict. */
  readonly notes: readonly string[];
}
