import { UserError } from "../../rack/problems.js";
import type { Screen } from "./screen.js";

/** The screens that are open, above a home screen that always is. */
export class ScreenStack {
  private readonly screens: Screen[] = [];
  private fresh = false;

  constructor(private readonly home: Screen) {}

  get depth(): number {
    return this.screens.length;
  }

  invalidate(): void {
    this.fresh = false;
  }

  isTop(screen: Screen | undefined): boolean {
    return screen === (this.screens.at(-1) ?? this.home);
  }

  /** The top screen, up to date. Those whose subject has been removed, from here or from elsewhere, are closed. */
  top(): Screen {
    for (;;) {
      const screen = this.screens.at(-1) ?? this.home;
      try {
        if (!this.fresh) screen.refresh?.();
        this.fresh = true;
        return screen;
      } catch (error) {
        if (!(error instanceof UserError) || this.depth === 0) throw error;
        this.closeTo(this.depth - 1);
      }
    }
  }

  tick(): void {
    this.screens.at(-1)?.tick?.();
  }

  open(screen: Screen): void {
    this.screens.push(screen);
  }

  /** After a fault, when a screen may fail even to close. */
  abandon(): void {
    while (this.depth > 0) {
      try {
        this.closeTo(0);
      } catch {
        // It is off the stack all the same.
      }
    }
  }

  closeTo(depth: number): void {
    while (this.depth > Math.max(0, depth)) this.screens.pop()?.close?.();
  }
}
