// Chooses the rack to start with. Whatever is wrong with the user's files, something plays, and none of them is lost.
import fs from "node:fs";
import { packageFile } from "../../paths.js";
import { DEFAULT_LIMITS } from "../../rack/limits.js";
import { printable, quote } from "../../rack/names.js";
import { formatJson } from "../../rack/preset.js";
import { messageOf } from "../../rack/problems.js";
import { writeAtomically } from "../files/io.js";
import { isFactoryFile, type LoadedPreset, PresetStore, presetName } from "../files/preset-store.js";
import type { Instrument } from "../instrument.js";
import type { Performance } from "../performance.js";
import { REPEATED_CRASHES } from "./crashes.js";
import { LastRack, lastRackFile } from "./last-rack.js";
import { fingerprint, type Origins } from "./origins.js";

/** Which rack it came to. */
export type Opened = "named" | "last" | "default";

/** Hands a last rack that will not be played back as a preset. Returns a sentence that says where to find it. */
function setAside({ presets }: Instrument, { record }: LastRack): string {
  const { file, edited, rack } = record;
  if (file && !edited) return `It was the preset ${quote(presetName(file))}.`;
  const content = `${formatJson(rack)}\n`;
  try {
    for (let number = 1; ; number++) {
      const kept = presets.fileFor(`recovered-${number}`);
      if (!fs.existsSync(kept)) writeAtomically(kept, content);
      if (fs.readFileSync(kept, "utf8") === content)
        return `Your edits are kept as the preset ${quote(presetName(kept))}.`;
    }
  } catch (error) {
    return `It stays the last rack until you change something. ${messageOf(error)}`;
  }
}

/** A record that cannot be read, such as a newer version's, would be lost to the next autosave. */
function keepUnread({ home }: Instrument): string {
  const kept = `${lastRackFile(home)}.unreadable`;
  try {
    writeAtomically(kept, fs.readFileSync(lastRackFile(home)));
    return `It is kept as ${printable(kept)}.`;
  } catch {
    return "";
  }
}

/** The preset that a rack came from, if that has been changed while the instrument was off. */
function newerSource(
  { presets }: Instrument,
  last: LoadedPreset,
  origin: string | undefined,
): LoadedPreset | undefined {
  if (!last.file) return undefined;
  try {
    const file = isFactoryFile(last.file) ? presets.locate(presetName(last.file)) : last.file;
    // An upgrade is no reason to lose edits.
    if (last.edited && isFactoryFile(file)) return undefined;
    const source = presets.openFile(file);
    return fingerprint(source.patch, file) === origin ? undefined : source;
  } catch {
    // The last rack needs no file to play, and the watcher reports a broken one.
    return undefined;
  }
}

async function resume(performance: Performance, origins: Origins, last: LastRack): Promise<void> {
  const { instrument } = performance;
  const { origin, page } = last.record;
  const rack = last.open(instrument);
  const source = newerSource(instrument, rack, origin);
  if (rack.file && origin) origins.set(rack.file, origin);
  // The edits stay one undo away, as they do when the file changes while it plays.
  if (source && rack.edited) instrument.load(rack);
  await (source ? performance.play(source).catch(() => performance.play(rack)) : performance.play(rack));
  if (page > 1 && page <= instrument.patch.pages.length) instrument.pots.turnTo(page - 1);
}

/** Not even limits that were set too low keep this one from playing. */
async function playFactoryDefault(performance: Performance): Promise<void> {
  const { instrument } = performance;
  const { home, settings } = instrument;
  instrument.settings = { ...settings, limits: DEFAULT_LIMITS };
  try {
    await performance.play(new PresetStore(home, DEFAULT_LIMITS).openFile(packageFile("presets", "default.json")));
  } finally {
    instrument.settings = settings;
  }
}

/** Plays the first that can be played of: the preset `name`, the last rack, the user's default, the factory's. */
export async function open(
  performance: Performance,
  origins: Origins,
  { name, crashes }: { name: string | undefined; crashes: number },
): Promise<Opened> {
  const { instrument } = performance;
  const troubles: (() => string)[] = [];
  let last: LastRack | undefined;
  const whereabouts = (): string => (last ? setAside(instrument, last) : keepUnread(instrument));
  const attempt = async (what: string, play: () => Promise<unknown>, remark = (): string => ""): Promise<boolean> => {
    try {
      await play();
      return true;
    } catch (error) {
      troubles.push(() => `${`${what} cannot be played. ${remark()}`.trim()}\n${messageOf(error)}`);
      return false;
    }
  };
  const playPreset = (preset: string, directory?: string): Promise<boolean> =>
    attempt(`The preset ${quote(preset)}`, () => performance.play(instrument.presets.open(preset, directory)));

  const choose = async (): Promise<Opened> => {
    const suspected = crashes >= REPEATED_CRASHES;
    if (!suspected && name !== undefined && (await playPreset(name, "."))) return "named";
    const resumed = await attempt(
      "The last rack",
      async () => {
        last = LastRack.read(instrument.home, instrument.settings.limits);
        if (last && !suspected) await resume(performance, origins, last);
      },
      whereabouts,
    );
    if (suspected) {
      const said = `The instrument crashed ${crashes} times in a row, so it has started the default rack instead.`;
      troubles.push(() => `${said} ${whereabouts()}`.trim());
    } else if (resumed && last) return "last";
    if (suspected || !(await playPreset("default"))) await playFactoryDefault(performance);
    return "default";
  };
  const opened = await choose();
  // Only now, since setting a rack aside waits for the disk.
  for (const trouble of troubles) instrument.notify("error", trouble());
  return opened;
}
