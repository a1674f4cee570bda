// Finds the 32 voices in a Yamaha DX7 bulk dump. A preset may name any file, so no refusal shows what is in it.
import { refuse } from "./problems.js";

const VOICES = 32;
const VOICE_BYTES = 128;
const DATA_BYTES = VOICES * VOICE_BYTES;
/** Start of system exclusive, Yamaha, channel, format, and two bytes of length. A checksum and an end mark follow. */
const HEADER_BYTES = 6;
const DUMP_BYTES = HEADER_BYTES + DATA_BYTES + 2;

const START = 0xf0;
const YAMAHA = 0x43;
const BANK_FORMAT = 9;
/** The high byte of the length, and the same as some librarians miscount it. */
const LENGTH_MARKS = [0x20, 0x10];
const OTHER_FORMATS: Record<number, string> = {
  0: "a single DX7 voice. Put it in a bank of 32 with a librarian",
  3: "a voice for a four-operator synthesizer. Use a DX7 bank",
  4: "a bank for a four-operator synthesizer. Use a DX7 bank",
};

/** Where the first bank's voices start. Other messages, or the wrapping of a MIDI file or an archiver, may come first. */
function findVoices(file: Uint8Array): number | undefined {
  for (let at = file.indexOf(YAMAHA); at >= 0; at = file.indexOf(YAMAHA, at + 1)) {
    const [channel = 0xff, format, high = 0, low] = file.subarray(at + 1, at + 5);
    if (channel < 16 && format === BANK_FORMAT && LENGTH_MARKS.includes(high) && low === 0) return at + 5;
  }
  return undefined;
}

/** Whether most voices have sound, and an algorithm and scaling curves within their few bits. */
function looksLikeVoices(data: Uint8Array): boolean {
  const voices = Array.from({ length: VOICES }, (_, n) => data.subarray(n * VOICE_BYTES, (n + 1) * VOICE_BYTES));
  const plausible = voices.filter((voice) => (voice[110] ?? 0xff) < 32 && (voice[11] ?? 0xff) < 16);
  return plausible.length >= VOICES / 2 && plausible.some((voice) => voice.some((byte) => byte !== 0));
}

function refuseHeaderless(file: Uint8Array): never {
  if (file.length === 0) refuse("The file is empty. Copy the bank again.");
  const other = file[0] === START && file[1] === YAMAHA && OTHER_FORMATS[file[3] ?? -1];
  if (other) refuse(`By its header, it is ${other}.`);
  if (file.length === DUMP_BYTES && looksLikeVoices(file.subarray(HEADER_BYTES))) {
    refuse("Its header, bytes 0 to 5, is damaged: it should be F0 43 0n 09 20 00. Copy the bank again.");
  }
  return refuse(
    `It is not a DX7 bank. One starts with F0 43 0n 09 20 00 and is ${DUMP_BYTES} bytes long, ` +
      `or ${DATA_BYTES} without its header.`,
  );
}

/** The packed voices alone. Bytes beyond their range are left to the synthesizer, which holds them within it. */
export function readDx7Bank(file: Uint8Array): Uint8Array {
  const start = findVoices(file);
  if (start === undefined) {
    const bare = file.length >= DATA_BYTES && file.length <= DATA_BYTES + 2 && file[0] !== START;
    return bare && looksLikeVoices(file) ? Uint8Array.from(file.subarray(0, DATA_BYTES)) : refuseHeaderless(file);
  }
  const end = start + DATA_BYTES;
  const checksum = file[end];
  if (checksum === undefined) {
    const voice = Math.min(VOICES, Math.floor((file.length - start) / VOICE_BYTES) + 1);
    refuse(
      `It is cut short at byte ${file.length}, in voice ${voice} of ${VOICES}: ` +
        `its length should be ${end + 2} bytes. Copy the bank again.`,
    );
  }
  const voices = Uint8Array.from(file.subarray(start, end));
  if (voices.reduce((sum, byte) => sum + byte, checksum) % 128 !== 0) {
    refuse(
      `Its checksum, at byte ${end}, does not match the voices, so some of them are damaged. Copy the bank again.`,
    );
  }
  return voices;
}
