// The box's half of a push.
import fs from "node:fs";
import path from "node:path";
import { JsonDocument } from "../../rack/document.js";
import { quote } from "../../rack/names.js";
import { messageOf, refuse, UserError } from "../../rack/problems.js";
import { filesIn } from "../files/named-files.js";
import { isPresetFile, openPreset, PresetStore, presetName } from "../files/preset-store.js";
import { saveFile } from "../files/versions.js";
import { ask, NotRunningError } from "../remote/client.js";
import { salvageSettings } from "../service/salvage.js";
import { placeIn, type Request } from "./protocol.js";

const GROUP_WRITE = 0o020;

/** Nothing is written unless the preset is good by this box's modules and limits. Returns the verdict. */
export async function receive(home: string, { files: [preset, ...others], play }: Request): Promise<string> {
  const { limits } = salvageSettings(home).settings;
  const store = new PresetStore(home, limits);
  if (!preset || !isPresetFile(preset.path)) refuse("No preset was sent.");
  const file = store.fileFor(preset.path);
  const content = Buffer.from(preset.content, "base64");

  const offered = new Map(
    others.map((sent) => [placeIn(store.folder, sent.path), Buffer.from(sent.content, "base64")]),
  );
  const needed = new Map<string, Uint8Array>();
  const open = filesIn(store.folder, (named, largestKilobytes) => {
    const bytes = offered.get(named) ?? refuse("It was not sent with the preset.");
    if (bytes.length > largestKilobytes * 1024) refuse(`It is over ${largestKilobytes} kB.`);
    needed.set(named, bytes);
    return bytes;
  });
  openPreset(new JsonDocument(content, preset.path, limits), presetName(file), limits, open);

  // The service is another user, and must be able to write in the folders that are made here.
  const mode = fs.statSync(store.folder, { throwIfNoEntry: false })?.mode ?? 0;
  if (mode & GROUP_WRITE) process.umask(0o002);
  // The preset goes last, so that it is never there without its files.
  for (const [named, bytes] of needed) saveFile(named, bytes);
  saveFile(file, content);

  const name = quote(presetName(file));
  try {
    return String((await ask(home, { do: "refresh", preset: path.basename(file), play })).message);
  } catch (error) {
    if (error instanceof NotRunningError && !play) return `${name} is stored. No instrument is running.`;
    throw new UserError(`${name} is stored, but is not playing.\n${messageOf(error)}`);
  }
}
