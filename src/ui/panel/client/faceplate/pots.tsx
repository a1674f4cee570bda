import type { ReactNode } from "react";
import { useShallow } from "zustand/shallow";
import type { Board } from "../../../../../hw/boards/board.js";
import { printable } from "../../../../rack/names.js";
import { numberSpec } from "../../../common/specs.js";
import { Knob } from "../controls/knob.js";
import { send, sendLatest } from "../link/control.js";
import { useRack } from "../link/store.js";
import { useFace } from "./face.js";

const POT = numberSpec("pot", "", { default: 0.5 });

export const countTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

function Pot({ index, simulated }: { index: number; simulated: boolean }): ReactNode {
  const position = useFace(({ face }) => face?.pots[index - 1]?.position ?? 0);
  const view = useFace(useShallow(({ face }) => face?.pots[index - 1]?.view));
  const set = (value: number): Promise<void> => sendLatest(`pot ${index}`, { do: "pot", index, value });
  const name = view ? printable(view.name) : "unused";
  const pickup = view?.turn && `Turn ${view.turn} to the dot, where the value is`;
  return (
    <div className={view ? "pot" : "pot unused"} title={pickup}>
      <Knob
        spec={{ ...POT, description: pickup ?? `Pot ${index}` }}
        label={`Pot ${index}`}
        value={position}
        mark={view?.turn && view.valuePosition}
        set={simulated ? set : undefined}
      />
      <span className="number">{index}</span>
      <b title={name}>{name}</b>
      <output>
        {view?.turn === "left" && <i>◂</i>}
        {view?.value}
        {view?.turn === "right" && <i>▸</i>}
      </output>
    </div>
  );
}

/** The pot pages, of which one is showing. */
export function PageTabs(): ReactNode {
  const names = useRack(useShallow(({ patch }) => patch.pages.map(({ name }) => name)));
  const showing = useRack((state) => state.page);
  return countTo(names.length).map((page) => (
    <button type="button" key={page} aria-pressed={page === showing} onClick={() => send({ do: "page", page })}>
      {printable(names[page - 1] ?? "")}
    </button>
  ));
}

export function Pots({ board }: { board: Board }): ReactNode {
  const hasPages = useRack(({ patch }) => patch.pages.length > 0);
  return (
    <div className="pots">
      <div className="pages">
        <span>Page</span>
        {hasPages ? <PageTabs /> : <a href="#patch">None yet: give the pots their jobs under Patch</a>}
      </div>
      {countTo(board.pots.length).map((index) => (
        <Pot key={index} index={index} simulated={board.simulated} />
      ))}
    </div>
  );
}
