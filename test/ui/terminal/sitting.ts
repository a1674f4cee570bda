// An editor without a terminal, joined by a real socket to an instrument that renders offline.
import { onTestFinished } from "vitest";
import { serve } from "../../../src/control/remote/server.js";
import { Canvas } from "../../../src/ui/terminal/draw/canvas.js";
import { RowPainter } from "../../../src/ui/terminal/draw/painter.js";
import { Editor } from "../../../src/ui/terminal/editor.js";
import { Link } from "../../../src/ui/terminal/link.js";
import { scratchFolder, start } from "../../support/rack.js";

export const TONE = {
  name: "Tone",
  modules: {
    out: { type: "Output" },
    amp: { type: "Gain" },
    osc: { type: "SineOsc" },
    lfo: { type: "LFO" },
    clock: { type: "Clock" },
  },
  cables: [
    { from: "osc.out", to: "amp.in" },
    { from: "amp.out", to: "out.in_l" },
  ],
};

export async function sitting(preset: object = TONE, { ownsInstrument = false } = {}) {
  const home = scratchFolder();
  const renderer = await start(preset, { folder: home });
  const { instrument } = renderer;
  const server = { stop: await serve(instrument) };
  const link = new Link(home, 20);
  await link.connect();
  onTestFinished(() => {
    link.close();
    server.stop();
  });
  const editor = new Editor(link, ownsInstrument);

  const screen = (width = 80, height = 24) => {
    const canvas = new Canvas(width, height);
    editor.draw(canvas);
    const rows = canvas.rows.map((strokes, y) => {
      const row = new RowPainter(undefined, y, width);
      row.paint(strokes, true);
      return row.buffer.dumpChars();
    });
    return rows.join("");
  };
  /** Keys by name, with spaces between. `'text` types the text. */
  const press = async (keys: string) => {
    for (const key of keys.split(" ").flatMap((word) => (word.startsWith("'") ? [...word.slice(1)] : word))) {
      await editor.press(key);
    }
    return screen();
  };
  return { home, renderer, instrument, server, link, editor, screen, press };
}
