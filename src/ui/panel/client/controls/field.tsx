// The rows of a form.
import { type ReactNode, useState } from "react";
import { printable } from "../../../../rack/names.js";
import { messageOf } from "../../../../rack/problems.js";
import { formatValue, readValue } from "../../../../rack/values.js";
import { tell } from "../link/store.js";
import { Knob, type KnobProps } from "./knob.js";

interface TextProps {
  readonly label: string;
  readonly text: string;
  readonly placeholder?: string;
  accept(text: string): unknown;
}

/** Shows the instrument's text, except while it is being typed in. Enter or leaving accepts, and Escape gives up. */
export function TextBox({ label, text, placeholder, accept }: TextProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const finish = (): void => {
    setDraft(undefined);
    try {
      if (draft !== undefined && draft !== text) accept(draft);
    } catch (error) {
      tell("error", messageOf(error));
    }
  };
  return (
    <input
      aria-label={label}
      value={draft ?? printable(text)}
      placeholder={placeholder}
      spellCheck={false}
      onChange={({ target }) => setDraft(target.value)}
      onFocus={({ target }) => target.select()}
      onBlur={finish}
      onKeyDown={({ key }) => (key === "Enter" ? finish() : key === "Escape" && setDraft(undefined))}
    />
  );
}

/** A value with its name: a list for a choice, and otherwise a knob and a box that takes units. */
export function Field(props: KnobProps): ReactNode {
  const { spec, value, mark, set } = props;
  return (
    <div className="field">
      <span className="about">
        {spec.name}
        {mark !== undefined && <em>now {formatValue(spec, mark)}</em>}
        <small>{spec.description}</small>
      </span>
      {spec.choices ? (
        <select aria-label={spec.name} value={value} onChange={({ target }) => set?.(Number(target.value))}>
          {spec.choices.map((choice, index) => (
            <option key={choice} value={index}>
              {choice}
            </option>
          ))}
        </select>
      ) : (
        <Knob {...props}>
          {(shown) => (
            <TextBox
              label={`${spec.name} value`}
              text={formatValue(spec, shown)}
              accept={(text) => set?.(readValue(spec, text))}
            />
          )}
        </Knob>
      )}
    </div>
  );
}

export interface Choice {
  readonly name: string;
  /** Shown after the name. */
  readonly note?: string | undefined;
  readonly disabled?: boolean;
  choose(): unknown;
}

/** A list that acts as soon as something is chosen. Its choices are worked out only once it is approached. */
export function Chooser({ label, choices }: { label: string; choices(): Choice[] }): ReactNode {
  const [offered, setOffered] = useState<Choice[]>([]);
  const offer = (): void => setOffered(choices());
  return (
    <select
      className="chooser"
      aria-label={label}
      value=""
      onFocus={offer}
      onPointerDown={offer}
      onChange={({ target }) => offered[Number(target.value)]?.choose()}
    >
      <option value="">{label}</option>
      {offered.map(({ name, note, disabled }, index) => (
        <option key={name} value={index} disabled={disabled}>
          {printable(note ? `${name} — ${note}` : name)}
        </option>
      ))}
    </select>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick(): unknown }): ReactNode {
  return (
    <button type="button" className="remove" aria-label={label} title={label} onClick={onClick}>
      ×
    </button>
  );
}

/** A box and a button, for making something that only needs some text. */
export function Prompt({
  label,
  action,
  accept,
}: {
  label: string;
  action: string;
  accept(text: string): unknown;
}): ReactNode {
  const [text, setText] = useState("");
  return (
    <form
      className="row"
      onSubmit={(event) => {
        event.preventDefault();
        accept(text.trim());
        setText("");
      }}
    >
      <input aria-label={label} placeholder={label} value={text} onChange={({ target }) => setText(target.value)} />
      <button type="submit" disabled={text.trim() === ""}>
        {action}
      </button>
    </form>
  );
}
