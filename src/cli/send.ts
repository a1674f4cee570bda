import { resolveHome } from "../control/files/home.js";
import { ask } from "../control/remote/client.js";
import { JsonDocument } from "../rack/document.js";
import type { HomeOption } from "./options.js";
import { printJson, warn } from "./output.js";

export async function send(json: string, options: HomeOption): Promise<void> {
  const {
    message,
    warnings = [],
    ...data
  } = await ask(resolveHome(options.home), new JsonDocument(json, "command").value);
  warnings.forEach(warn);
  if (message !== undefined) console.log(message);
  else if (Object.keys(data).length > 0) printJson(data);
}
