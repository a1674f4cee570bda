import fuzzysort from "fuzzysort";
import { UserError } from "../../../rack/problems.js";
import { centred, splitRows } from "../draw/canvas.js";
import { pad, padName, type Span, widthOf } from "../draw/text.js";
import type { Host, Pane } from "../pane.js";
import { type Row, RowList, remark } from "../row-list.js";
import { Entry } from "./entry.js";
import { cancel } from "./prompt.js";

export interface Choice {
  readonly name: string;
  /** A word in a column of its own, such as a port's type. */
  readonly tag?: Span;
  readonly detail?: string;
  readonly about?: string | undefined;
  /** Why it cannot be chosen. It is listed all the same, so that the reason can be read. */
  readonly refusal?: string | undefined;
  choose(): unknown;
}

const WIDTH = 100;
/** A match in the words about a choice counts for this much of one in its name. */
const WEIGHT_OF_DETAIL = 0.6;
/** Below this, the letters are merely scattered through a sentence. */
const LEAST_DETAIL_SCORE = 0.5;

/** That of a refusal says what to do instead. */
const lastSentence = (text: string): string => text.split(". ").at(-1) ?? text;

/** The choices that match, the best first and the refused last. */
function search(choices: readonly Choice[], query: string): Choice[] {
  const score = (target: string): number => fuzzysort.single(query, target)?.score ?? 0;
  const rank = ({ name, tag, detail = "" }: Choice): number => {
    const described = score(`${name} ${tag?.[0] ?? ""} ${detail}`);
    return Math.max(score(name), described < LEAST_DETAIL_SCORE ? 0 : WEIGHT_OF_DETAIL * described);
  };
  return choices
    .map((choice) => ({ choice, rank: query.trim() === "" ? 1 : rank(choice) }))
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => Number(!!a.choice.refusal) - Number(!!b.choice.refusal) || b.rank - a.rank)
    .map(({ choice }) => choice);
}

/** Offers a list that narrows as one types. The cursor starts on the choice named `first`. */
export function pick(host: Host, title: string, choices: readonly Choice[], first?: string): void {
  const entry = new Entry();
  const nameWidth = choices.reduce((most, { name }) => Math.max(most, widthOf(name)), 0);
  const tagWidth = choices.reduce((most, { tag }) => Math.max(most, tag ? widthOf(tag[0]) + 2 : 0), 0);

  const take = ({ refusal, choose }: Choice): unknown => {
    if (refusal) throw new UserError(refusal);
    host.close(dialog);
    return choose();
  };
  const rowOf = (choice: Choice): Row => ({
    id: choice.name,
    about: choice.refusal ?? choice.about ?? choice.detail,
    line: (width) => [
      [padName(choice.name, Math.min(nameWidth + 1, width >> 1)), choice.refusal ? "dim" : "plain"],
      [pad(` ${choice.tag?.[0] ?? ""}`, tagWidth + 1), choice.refusal ? "dim" : (choice.tag?.[1] ?? "dim")],
      [choice.refusal ? `✗ ${lastSentence(choice.refusal)}` : (choice.detail ?? ""), "dim"],
    ],
    actions: () => [{ keys: ["enter"], label: choice.refusal ? "" : "take it", run: () => take(choice) }],
  });

  let query = "";
  let rows = search(choices, query).map(rowOf);
  const list: RowList = new RowList(() => {
    if (query !== entry.text) {
      query = entry.text;
      rows = search(choices, query).map(rowOf);
      list.select();
    }
    return rows.length > 0 ? rows : [remark("Nothing matches.")];
  });
  list.select(first);

  const dialog: Pane = {
    draw(canvas, area) {
      const note = list.current ? `${rows.length} of ${choices.length}` : "";
      const frame = area.width > WIDTH ? centred(area, WIDTH, Math.max(1, choices.length) + 3) : area;
      const inside = canvas.box(frame, title, { note });
      const [top, rest] = splitRows(inside, 1);
      canvas.write(top, 0, entry.line(top.width, "type to search"));
      list.draw(canvas, rest);
    },
    actions: () => [...list.actions(), cancel(host, dialog), ...entry.actions()],
    about: () => list.current?.about,
    type: (character) => entry.type(character),
  };
  host.open(dialog);
}
