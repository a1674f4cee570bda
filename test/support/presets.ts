// Small presets that tell themselves apart by their level.
import fs from "node:fs";
import path from "node:path";

export const tone = (level: number, rest: object = {}) => ({
  modules: { osc: { type: "SineOsc" }, out: { type: "Output", params: { level } } },
  cables: [{ from: "osc.out", to: "out.in_l" }],
  ...rest,
});

/** Writes text as it is and anything else as JSON, making the folders on the way. Returns the file. */
export function put(folder: string, name: string, content: unknown) {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(
    file,
    typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
  );
  return file;
}

export const levelIn = (file: string) => JSON.parse(fs.readFileSync(file, "utf8")).modules.out.params.level;

export const messages = ({ notices }: { notices: readonly { level: string; message: string }[] }, level = "error") =>
  notices.filter((notice) => notice.level === level).map(({ message }) => message);
