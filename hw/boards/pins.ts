import type { InputPin, OutputPin } from "../buses/buses.js";
import type { Board } from "./board.js";

export function inputPins({ gate_in, buttons, encoder }: Board): InputPin[] {
  const contacts = encoder ? [encoder.a, encoder.b].map((pin) => ({ pin, pullUp: true })) : [];
  return [...[...gate_in, ...buttons].map(({ pin, pull_up }) => ({ pin, pullUp: pull_up })), ...contacts];
}

/** Each at the level at which it is off. */
export function outputPins({ gate_out, led }: Board): OutputPin[] {
  return [...gate_out, ...(led ? [led] : [])].map(({ pin, active_low }) => ({ pin, high: active_low }));
}

/** The label of the GPIO chip, if the board names one. */
export function chipLabels({ backends }: Board): string[] | undefined {
  return backends.gpio_chip === undefined ? undefined : [backends.gpio_chip];
}
