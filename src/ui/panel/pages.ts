// The panel's HTTP side: its files, and presets going up and down.

import fs from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import type { Box } from "../../control/box/box.js";
import type { Reply } from "../../control/commands/command.js";
import { openPreset, presetText } from "../../control/files/preset-store.js";
import type { Instrument } from "../../control/instrument.js";
import { moduleLibrary } from "../../engine/catalog.js";
import { packageFile } from "../../paths.js";
import { checkSize, JsonDocument } from "../../rack/document.js";
import { MEGABYTE } from "../../rack/limits.js";
import { printable, quote } from "../../rack/names.js";
import { messageOf, UserError } from "../../rack/problems.js";
import { factoryDescriptions } from "../common/descriptions.js";
import { refusal, SAFETY_HEADERS } from "./guards.js";
import { PATHS, type Setup } from "./protocol.js";

const TEXT = "text/plain; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";
const JSON_TYPE = "application/json; charset=utf-8";

/** All that is served from the disk. No request's path is ever joined to a folder's. */
const FILES = new Map<string, readonly [file: string, type: string]>([
  ["/", ["index.html", "text/html; charset=utf-8"]],
  ["/main.js", ["main.js", SCRIPT]],
  ["/main.css", ["main.css", "text/css; charset=utf-8"]],
  ["/receiver.js", ["receiver.js", SCRIPT]],
  ["/worklet.js", ["worklet.js", SCRIPT]],
  ["/icon.svg", ["icon.svg", "image/svg+xml"]],
  ["/licences.txt", ["licences.txt", TEXT]],
]);

type Answer = readonly [status: number, type: string, body: string | Uint8Array];

/** Whatever is over the limit is read and dropped, since a browser shows no answer to a request that was cut short. */
async function upload(instrument: Instrument, request: IncomingMessage, file: string): Promise<Reply> {
  const { limits } = instrument.settings;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= limits.preset_megabytes * MEGABYTE) chunks.push(chunk);
  }
  checkSize(size, file, limits);
  const document = new JsonDocument(Buffer.concat(chunks), file, limits);
  const loaded = openPreset(document, path.parse(file).name, limits, instrument.presets.folder);
  instrument.load(loaded);
  return { message: `Loaded ${quote(loaded.patch.name)}. Save it to keep it on the box.`, warnings: loaded.warnings };
}

async function answer({ instrument, board }: Box, request: IncomingMessage): Promise<Answer> {
  const reads = request.method === "GET" || request.method === "HEAD";
  const refused = refusal(request.headers, !reads);
  if (refused) return [403, TEXT, refused];
  const [place = "", query] = (request.url ?? "").split("?", 2);
  if (request.method === "POST" && place === PATHS.preset) {
    const file = new URLSearchParams(query).get("file") || "upload.json";
    return [200, JSON_TYPE, JSON.stringify(await upload(instrument, request, file))];
  }
  if (!reads) return [405, TEXT, "This can only be read."];
  if (place === PATHS.preset) return [200, JSON_TYPE, presetText(instrument.snapshot(), instrument.presets.folder)];
  if (place === PATHS.setup) {
    const descriptions = factoryDescriptions(instrument.presets.list());
    return [200, JSON_TYPE, JSON.stringify({ library: moduleLibrary(), board, descriptions } satisfies Setup)];
  }
  const known = FILES.get(place);
  if (!known) return [404, TEXT, "There is no such page."];
  return [200, known[1], await fs.readFile(packageFile("dist", "panel", known[0]))];
}

/** Never rejects: nothing that a request does may stop the sound. */
export async function servePage(box: Box, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const [status, type, body] = await answer(box, request).catch(
    (error): Answer =>
      error instanceof UserError ? [400, TEXT, error.message] : [500, TEXT, printable(messageOf(error))],
  );
  response.writeHead(status, { ...SAFETY_HEADERS, "Content-Type": type }).end(body);
}
