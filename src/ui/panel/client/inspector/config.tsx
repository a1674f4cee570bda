import type { ReactNode } from "react";
import type { RackModule } from "../../../../rack/patch.js";
import { configureCommand, SETTING_HINTS, settingText } from "../../../common/config.js";
import { TextBox } from "../controls/field.js";
import { send } from "../link/control.js";

export function ModuleConfig({ id, module: { spec, config } }: { id: string; module: RackModule }): ReactNode {
  if (spec.config.length === 0) return null;
  const fields = spec.config.map((setting) => {
    const { name, description, choices, type } = setting;
    const text = settingText(config, setting);
    const accept = (typed: string): unknown => send(configureCommand(id, setting, typed));
    return (
      <div key={name} className={type === "number" ? "field" : "field wide"}>
        <span className="about">
          {name}
          <small>{description}</small>
        </span>
        {choices ? (
          <select aria-label={name} value={text} onChange={({ target }) => accept(target.value)}>
            {choices.map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        ) : (
          <TextBox label={name} text={text} placeholder={SETTING_HINTS[type]} accept={accept} />
        )}
      </div>
    );
  });
  return (
    <>
      <h3>
        <span>
          Config <small>A change starts the module anew</small>
        </span>
      </h3>
      {fields}
    </>
  );
}
