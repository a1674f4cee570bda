// Standard MIDI files, as one list of messages with their times.

import { type MidiData, type MidiEvent, type MidiHeader, parseMidi } from "midi-file";
import { DEFAULT_LIMITS } from "../../rack/limits.js";
import { printable } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { readLimited } from "../files/io.js";
import { Held } from "./held.js";
import { BEND, CONTROLLER, KEY_PRESSURE, type MidiMessage, NOTE_OFF, NOTE_ON, PRESSURE, PROGRAM } from "./messages.js";

export interface Song {
  /** In order of time, in seconds. */
  readonly events: readonly { readonly at: number; readonly message: MidiMessage }[];
  readonly seconds: number;
}

/** RIFF and MacBinary wrap the file in a header of their own. */
const LONGEST_WRAPPER_BYTES = 128;
const DEFAULT_MICROSECONDS_A_BEAT = 500_000;
const CUT_SHORT = "It is cut short.";

/** The parser believes every length that it reads, so a damaged one would lose the rest in silence or never end. */
class CheckedBytes extends Uint8Array {
  override slice(start = 0, end = this.length): Uint8Array<ArrayBuffer> {
    if (!(end >= start && end <= this.length)) throw new RangeError(CUT_SHORT);
    return super.slice(start, end);
  }
}

function messageIn(event: MidiEvent): MidiMessage | undefined {
  switch (event.type) {
    case "noteOn":
      return [NOTE_ON + event.channel, event.noteNumber, event.velocity];
    case "noteOff":
      return [NOTE_OFF + event.channel, event.noteNumber, event.velocity];
    case "noteAftertouch":
      return [KEY_PRESSURE + event.channel, event.noteNumber, event.amount];
    case "controller":
      return [CONTROLLER + event.channel, event.controllerType, event.value];
    case "programChange":
      return [PROGRAM + event.channel, event.programNumber];
    case "channelAftertouch":
      return [PRESSURE + event.channel, event.amount];
    case "pitchBend":
      return [BEND + event.channel, (event.value + 8192) & 0x7f, (event.value + 8192) >> 7];
    default:
      return undefined;
  }
}

/** A file counts its ticks either in beats, or in frames of film, where "29" is 29.97 and tempo means nothing. */
function tickSeconds({ ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 }: MidiHeader, beatUs: number): number {
  if (ticksPerBeat !== undefined) return beatUs / 1e6 / ticksPerBeat;
  return 1 / ((framesPerSecond === 29 ? 30 / 1.001 : framesPerSecond) * ticksPerFrame);
}

function mergeTracks(tracks: MidiData["tracks"]): { tick: number; event: MidiEvent; message?: MidiMessage }[] {
  const merged = tracks.flatMap((track, index) => {
    let tick = 0;
    return track.map((event) => {
      const message = messageIn(event);
      tick += event.deltaTime;
      const timeless = !(event.deltaTime >= 0) || (event.type === "setTempo" && !(event.microsecondsPerBeat > 0));
      if (timeless || message?.slice(1).some((byte) => !(byte < 0x80))) {
        throw new RangeError(`Track ${index + 1} has an impossible ${event.type} at tick ${tick}.`);
      }
      return message ? { tick, event, message } : { tick, event };
    });
  });
  return merged.sort((a, b) => a.tick - b.tick);
}

function arrange({ header, tracks }: MidiData): Song {
  if (tracks.length < header.numTracks) throw new RangeError(CUT_SHORT);
  let perTick = tickSeconds(header, DEFAULT_MICROSECONDS_A_BEAT);
  if (!Number.isFinite(perTick)) throw new RangeError("Its header gives no length for a tick.");

  const events: Song["events"][number][] = [];
  const held = new Held();
  // Times are reckoned from the latest change of tempo, so that rounding does not add up.
  let change = { tick: 0, at: 0 };
  let at = 0;
  for (const { tick, event, message } of mergeTracks(tracks)) {
    at = change.at + (tick - change.tick) * perTick;
    if (event.type === "setTempo") {
      change = { tick, at };
      perTick = tickSeconds(header, event.microsecondsPerBeat);
    } else if (message) {
      held.track(message);
      events.push({ at, message });
    }
  }
  for (const message of held.release()) events.push({ at, message });
  return { events, seconds: at };
}

export function readSong(file: string, limits = DEFAULT_LIMITS): Song {
  const refuse = (cause: string): never => {
    throw new UserError(`${printable(file)}: ${cause}`);
  };
  const bytes = readLimited(file, limits, "midi_megabytes");
  const start = bytes.indexOf("MThd");
  if (start < 0 || start > LONGEST_WRAPPER_BYTES) refuse("This is not a MIDI file. Export one of type 0 or 1.");
  try {
    const data = parseMidi(new CheckedBytes(bytes.subarray(start)));
    if (data.header.format > 1) refuse(`This is a MIDI file of type ${data.header.format}. Export it as type 0 or 1.`);
    return arrange(data);
  } catch (error) {
    if (error instanceof UserError) throw error;
    return refuse(`The MIDI file is damaged. ${printable(messageOf(error)).replace(/\.?$/, ".")} Export it again.`);
  }
}
