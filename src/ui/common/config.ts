// A module's `config` as text. It is typed or chosen, never swept, as each change starts the module anew.
import type { SettingSpec } from "../../rack/module-spec.js";
import { type Config, isFile } from "../../rack/patch.js";
import { formatValue, readValue } from "../../rack/values.js";

export const SETTING_HINTS: Record<SettingSpec["type"], string> = {
  number: "A value",
  list: "Numbers with spaces between",
  file: "The path of a file on the instrument",
};

export function settingText(config: Config, setting: SettingSpec): string {
  const value = config[setting.name] ?? (setting.type === "number" ? setting.default : []);
  return typeof value === "number" ? formatValue(setting, value) : isFile(value) ? value.path : value.join(" ");
}

/** The command for what was typed. Nothing at all is the default. */
export function configureCommand(id: string, setting: SettingSpec, typed: string): object {
  const text = typed.trim();
  const numbers = (): number[] => text.split(/,?\s+/).map((word) => readValue(setting, word));
  const value = text === "" ? null : setting.type === "list" ? numbers() : text;
  return { do: "configure", id, setting: setting.name, value };
}
