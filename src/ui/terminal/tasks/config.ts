// Changing a module's `config`.
import type { SettingSpec } from "../../../rack/module-spec.js";
import { configureCommand, SETTING_HINTS } from "../../common/config.js";
import { Entry } from "../dialogs/entry.js";
import { pick } from "../dialogs/picker.js";
import { prompt } from "../dialogs/prompt.js";
import type { Action, Host } from "../pane.js";

export function settingActions(host: Host, id: string, setting: SettingSpec, shown: string): Action[] {
  const { name: title, description, choices, type } = setting;
  const accept = (text: string): unknown => text === shown || host.send(configureCommand(id, setting, text));
  const about = `${SETTING_HINTS[type]}, or nothing for the default.`;
  const change = (): void =>
    choices
      ? pick(
          host,
          title,
          choices.map((name) => ({ name, about: description, choose: () => accept(name) })),
          shown,
        )
      : prompt(host, { title, about, entry: new Entry(shown, true), accept });
  return [
    { keys: ["enter"], label: choices ? "list" : "type", run: change },
    { keys: ["backspace"], run: () => accept("") },
  ];
}
