// A player at a simulated box: turns and presses go through the GPIO, and the screen is read from the OLED's model.
import { HEIGHT, WIDTH } from "../../../src/ui/menu/draw/canvas.js";
import { columnsOf, TEXT_HEIGHT } from "../../../src/ui/menu/draw/font.js";
import { Menu } from "../../../src/ui/menu/menu.js";
import { attachMenu } from "../../../src/ui/menu/start.js";
import { KEYS } from "../../../src/ui/menu/widgets/keyboard.js";
import { scratchFolder, start } from "../../support/rack.js";

export const RACK = {
  name: "Test rack",
  modules: {
    lfo: { type: "LFO", params: { frequency: 2 } },
    osc: { type: "SineOsc", params: { frequency: 220 } },
    amp: { type: "Gain", params: { gain: 0.5 } },
    out: { type: "Output" },
  },
  cables: [
    { from: "osc.out", to: "amp.in" },
    { from: "amp.out", to: "out.in_l" },
  ],
  pages: [
    { name: "Tone", pots: { 1: [{ to: "osc.frequency", min: 110, max: 880, name: "Pitch" }] } },
    { name: "Loudness", pots: { 2: [{ to: "amp.gain", min: 0, max: 1 }] } },
  ],
};

/** Long enough for a press to be let go, and its frame to be drawn and sent. */
const SETTLE_SECONDS = 0.1;
/** More blank columns than a space has, so that "Save" is not found in "Save as". */
const END_OF_LABEL = [0, 0, 0, 0, 0];

/** The menu as a playing instrument has it, which writes in the background. */
export function attachLiveMenu(renderer) {
  const menu = new Menu(renderer.box);
  renderer.beforeBlock = () => menu.tick();
  return menu;
}

export async function player(preset: object = RACK, folder = scratchFolder(), attach = attachMenu) {
  const renderer = await start(preset, { folder, rate: 16000 });
  const { instrument, box } = renderer;
  const { simulator } = box;
  const menu = attach(renderer);
  const wait = (seconds = SETTLE_SECONDS) => renderer.take(seconds);
  const pixels = () => Uint8Array.from(simulator.screen.pixels);

  /** Whether these columns of text are anywhere on the glass, lit or else dark on a lit ground. */
  function find(wanted: number[], { inverted = false, scale = 1 } = {}) {
    const glass = simulator.screen.pixels;
    const at = (x: number, y: number) => ((glass[(y >> 3) * WIDTH + x] >> (y & 7)) & 1) ^ Number(inverted);
    const matches = (x: number, y: number) =>
      wanted.every((bits, column) => {
        for (let row = 0; row < TEXT_HEIGHT - 2; row++) {
          if (at(x + scale * column, y + scale * row) !== ((bits >> row) & 1)) return false;
        }
        return true;
      });
    for (let y = 0; y < HEIGHT - 6 * scale; y++) {
      for (let x = 0; x <= WIDTH - scale * wanted.length; x++) if (matches(x, y)) return true;
    }
    return false;
  }
  const sees = (text: string) => [{}, { inverted: true }, { scale: 2 }].some((style) => find(columnsOf(text), style));
  const isOn = (label: string) => find([0, 0, ...columnsOf(label), ...END_OF_LABEL], { inverted: true });

  function turn(steps: number, seconds = 0) {
    simulator.turn(steps, 1000 * seconds);
    wait(seconds + 0.07);
  }
  function press(button = "enter", seconds = 0.02) {
    simulator.press(button, 1000 * seconds);
    wait(seconds + 0.09);
  }
  const hold = (button = "enter") => press(button, 0.6);

  /** Moves the cursor to a row, by looking at the screen. */
  function point(label: string) {
    // The first turn also clears any message that covers the rows.
    turn(-100);
    for (let tries = 0; tries < 60; tries++) {
      if (isOn(label)) return;
      // Slowly enough to gain no speed in a long list.
      turn(1, 0.03);
    }
    throw new Error(`There is no row "${label}" here:\n${picture()}`);
  }
  function choose(...labels: string[]) {
    for (const label of labels) {
      point(label);
      press();
    }
  }
  /** With the encoder alone: up to the title, and a press. */
  function leave() {
    turn(-100);
    turn(-1);
    press();
  }
  /** On a keyboard that has just been opened with a suggestion, and so is on "OK". */
  function spell(name: string) {
    let cursor = KEYS.indexOf("OK");
    for (const key of [...name, "OK"]) {
      wait(0.25);
      turn(KEYS.indexOf(key) - cursor);
      cursor = KEYS.indexOf(key);
      press();
    }
  }
  function agree() {
    turn(1);
    press();
  }
  function picture() {
    const glass = pixels();
    const row = (y: number) =>
      Array.from({ length: WIDTH }, (_, x) => ((glass[(y >> 3) * WIDTH + x] >> (y & 7)) & 1 ? "#" : " ")).join("");
    return Array.from({ length: HEIGHT }, (_, y) => row(y)).join("\n");
  }
  /** From anywhere, by way of the home screen. */
  function go(...labels: string[]) {
    hold("back");
    press();
    choose(...labels);
  }

  wait(0.2);
  const hands = { wait, turn, press, hold, point, choose, leave, spell, agree, go };
  return { renderer, instrument, box, simulator, menu, folder, pixels, picture, sees, isOn, ...hands };
}

export type Player = Awaited<ReturnType<typeof player>>;
