import type { ReactNode } from "react";
import type { Board } from "../../../../../hw/boards/board.js";
import { printable } from "../../../../rack/names.js";
import { Buttons, Encoder } from "./encoder.js";
import { useFaceFeed } from "./face.js";
import { Jacks } from "./jacks.js";
import { Keyboard } from "./keyboard.js";
import { Monitor } from "./monitor.js";
import { Oled } from "./oled.js";
import { Pots } from "./pots.js";
import { XyPad } from "./xy-pad.js";

function Plate({
  name,
  title,
  note,
  children,
}: {
  name: string;
  title: string;
  note?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section className={`plate ${name}`} aria-label={title}>
      <h2>
        {title} {note && <small>{note}</small>}
      </h2>
      {children}
    </section>
  );
}

/** The box as a row of eurorack modules. A real board's controls are only shown. */
export function Faceplate({ board }: { board: Board }): ReactNode {
  useFaceFeed();
  const { simulated } = board;
  const note = simulated ? "simulated board" : `${printable(board.name)} board: only hands can move these controls`;
  return (
    <div className="case">
      <Plate name="box" title="Golem Rack" note={note}>
        <div className="upper">
          <div className="menu">
            {board.screen && <Oled simulated={simulated} />}
            <div className="navigation">
              <Buttons board={board} />
              {board.encoder && <Encoder enabled={simulated} />}
              {board.encoder && simulated && (
                <p className="legend">
                  <kbd>←</kbd> <kbd>→</kbd> turn
                  <br />
                  <kbd>Enter</kbd> push
                  <br />
                  <kbd>Esc</kbd> back
                </p>
              )}
            </div>
          </div>
          <Pots board={board} />
        </div>
        <Jacks board={board} />
      </Plate>
      <Plate name="monitor" title="Output">
        <Monitor />
      </Plate>
      <Plate name="keys" title="Keys">
        <Keyboard />
      </Plate>
      <Plate name="xy" title="XY">
        <XyPad />
      </Plate>
      <a className="licences" href="/licences.txt">
        Licences
      </a>
    </div>
  );
}
