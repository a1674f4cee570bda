import { centred } from "../draw/canvas.js";
import { wrap } from "../draw/text.js";
import type { Action, Host, Pane } from "../pane.js";
import { Entry } from "./entry.js";

const WIDTH = 60;

export const cancel = (host: Host, dialog: Pane, label = "cancel"): Action => ({
  keys: ["esc"],
  label,
  run: () => host.close(dialog),
});

export interface Prompt {
  readonly title: string;
  readonly about: string;
  readonly entry?: Entry;
  /** If it throws, the prompt stays open to be mended. */
  accept(text: string): unknown;
}

/** Asks for a line of text. */
export function prompt(host: Host, { title, about, entry = new Entry(), accept }: Prompt): void {
  const submit = async (): Promise<void> => {
    await accept(entry.text.trim());
    host.close(dialog);
  };
  const dialog: Pane = {
    draw(canvas, area) {
      const inside = canvas.box(centred(area, WIDTH, 3), title);
      canvas.write(inside, 0, entry.line(inside.width));
    },
    actions: () => [{ keys: ["enter"], label: "accept", run: submit }, cancel(host, dialog), ...entry.actions()],
    about: () => about,
    type: (character) => entry.type(character),
  };
  host.open(dialog);
}

/** Asks a question, whose answers are keys. */
export function ask(host: Host, title: string, question: string, answers: readonly Action[]): void {
  const closing = answers.map((answer) => ({
    ...answer,
    run(key: string): unknown {
      host.close(dialog);
      return answer.run(key);
    },
  }));
  const dialog: Pane = {
    draw(canvas, area) {
      const lines = wrap(question, Math.min(WIDTH, area.width) - 4);
      const inside = canvas.box(centred(area, WIDTH, lines.length + answers.length + 3), title);
      canvas.writeAll(inside, [
        ...lines.map((line) => [[line]] as const),
        [],
        ...answers.map(({ keys, label }) => [[`${keys[0]}  `, "key"], [label ?? ""]] as const),
      ]);
    },
    actions: () => [...closing, cancel(host, dialog)],
  };
  host.open(dialog);
}
