import { type ReactNode, useEffect, useState } from "react";
import { messageOf } from "../../../../rack/problems.js";
import { tell, useRack } from "../link/store.js";

const FADE_SECONDS = 0.02;
const CLOSE_AFTER_MS = 300;

/** Plays the instrument's output here. Returns what fades it out and stops it. */
function listen(sampleRate: number, onFailure: (error: unknown) => void): () => void {
  // At the stream's own rate, it is the browser that converts to the sound card's.
  const context = new AudioContext({ sampleRate, latencyHint: "balanced" });
  const level = new GainNode(context);
  const receiver = new Worker("/receiver.js", { type: "module" });
  let stopped = false;
  context.audioWorklet
    .addModule("/worklet.js")
    .then(() => {
      if (stopped) return;
      const options = { numberOfInputs: 0, outputChannelCount: [2], processorOptions: { streamRate: sampleRate } };
      const player = new AudioWorkletNode(context, "player", options);
      const { port1, port2 } = new MessageChannel();
      player.port.postMessage(port1, [port1]);
      receiver.postMessage(port2, [port2]);
      player.connect(level).connect(context.destination);
      return context.resume();
    })
    .catch((error) => stopped || onFailure(error));
  return () => {
    stopped = true;
    level.gain.setTargetAtTime(0, context.currentTime, FADE_SECONDS);
    setTimeout(() => {
      receiver.terminate();
      void context.close();
    }, CLOSE_AFTER_MS);
  };
}

export function ListenButton(): ReactNode {
  const [listening, setListening] = useState(false);
  const sampleRate = useRack(({ status }) => status?.sample_rate);
  const hasNoDevice = useRack(({ status }) => status?.audio === "null");
  useEffect(() => {
    if (!listening || !sampleRate) return;
    const fail = (error: unknown): void => {
      tell("error", `This browser cannot play the sound: ${messageOf(error)}`);
      setListening(false);
    };
    try {
      return listen(sampleRate, fail);
    } catch (error) {
      return fail(error);
    }
  }, [listening, sampleRate]);
  return (
    <button
      type="button"
      className={hasNoDevice ? "listen primary" : "listen"}
      aria-pressed={listening}
      title={`${hasNoDevice ? "The instrument has no sound device. " : ""}Plays its sound in this browser`}
      onClick={() => setListening(!listening)}
    >
      <span aria-hidden>{listening ? "■" : "▶"}</span> Listen
    </button>
  );
}
