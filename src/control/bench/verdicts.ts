/** A figure beside the most that it may be. */
export interface Check {
  readonly name: string;
  readonly figure: number;
  readonly most: number;
  readonly unit?: string;
  /** What helps to make sense of the figure. */
  readonly note?: string;
}

const NAME_WIDTH = 46;

/** A figure that is not a number is a miss. */
export const isMet = ({ figure, most }: Check): boolean => figure <= most;

export const rounded = (figure: number): string =>
  String(Number.isInteger(figure) ? figure : Number(figure.toPrecision(3)));

export function describeCheck(check: Check): string {
  const { name, figure, most, unit = "", note = "" } = check;
  const amount = (value: number): string => `${rounded(value)} ${unit}`.trim();
  const columns = [name.padEnd(NAME_WIDTH), amount(figure).padStart(11), `at most ${amount(most)}`.padEnd(18), note];
  return `${isMet(check) ? "met   " : "MISSED"}  ${columns.join("  ")}`.trimEnd();
}
