import type { PortAddress } from "../../../control/remote/protocol.js";
import { quote } from "../../../rack/names.js";
import type { RackModule } from "../../../rack/patch.js";
import { groupOf } from "../../../rack/voices.js";
import { percent } from "../../common/editing.js";
import { outline } from "../../common/outline.js";
import { type Area, type Canvas, centred, splitColumns, splitRows } from "../draw/canvas.js";
import { type Line, pad, padName } from "../draw/text.js";
import type { Action, Host, View } from "../pane.js";
import { type Row, RowList } from "../row-list.js";
import { patchAnew } from "../tasks/cables.js";
import { pickGroup } from "../tasks/voices.js";
import { moduleRows } from "./module-rows.js";

const WELCOME: Line[] = [
  [["The rack is empty. Three steps make a sound:", "bold"]],
  [],
  [["a      ", "key"], ["add an oscillator, such as SineOsc"]],
  [["c      ", "key"], ["cable it to the Output"]],
  [["enter  ", "key"], ["open it, and turn its knobs with ← and →"]],
];

const LOAD_WIDTH = 6;
/** From this width on, the list has room for each module's type. */
const ROOM_FOR_TYPES = 34;

/** The modules in signal order, beside the one under the cursor. */
export class RackView implements View {
  readonly name = "Rack";
  private readonly modules = new RowList(() =>
    outline(this.host.link.patch).modules.map(([id, module]) => this.moduleRow(id, module)),
  );
  private readonly details = new RowList(() => {
    const id = this.modules.current?.id;
    if (id !== this.opened) this.details.select();
    return id === undefined ? [] : moduleRows(this.host, id);
  });
  /** The module that the cursor has gone into. */
  private opened: string | undefined;

  constructor(private readonly host: Host) {}

  show(module?: string): void {
    this.opened = undefined;
    this.modules.select(module);
  }

  draw(canvas: Canvas, area: Area): void {
    const { patch } = this.host.link;
    const id = this.modules.current?.id ?? "";
    const module = patch.modules.get(id);
    if (!module) {
      canvas.writeAll(centred(canvas.box(area, "Rack"), 48, WELCOME.length), WELCOME);
      return;
    }
    const advice = this.advice(id, module);
    const [panes, foot] = splitRows(area, area.height - (advice ? 1 : 0));
    const [left, right] = splitColumns(panes, Math.min(48, Math.round(area.width * (area.width < 110 ? 0.34 : 0.35))));
    const inside = this.isInside;
    const group = groupOf(patch, id);
    const note = group === undefined ? module.spec.type : `${module.spec.type} in ${group}`;
    this.modules.draw(
      canvas,
      canvas.box(left, "Modules", { focused: !inside, note: `${patch.modules.size}` }),
      !inside,
    );
    this.details.draw(canvas, canvas.box(right, id, { focused: inside, note }), inside);
    canvas.write(foot, 0, [[` ${advice}`, "warn"]]);
  }

  actions(): Action[] {
    if (!this.isInside) return this.modules.actions();
    const back = (): void => this.show(this.opened);
    return [...this.details.actions(), { keys: ["esc", "left"], label: "back", run: back }];
  }

  about(): string | undefined {
    return (this.isInside ? this.details : this.modules).current?.about;
  }

  ports(): PortAddress[] {
    const id = this.modules.current?.id ?? "";
    const { inputs = [], outputs = [] } = this.host.link.patch.modules.get(id)?.spec ?? {};
    return [...inputs, ...outputs].map(({ name, direction }) => ({ port: `${id}.${name}`, direction }));
  }

  private get isInside(): boolean {
    if (this.opened !== this.modules.current?.id) this.opened = undefined;
    return this.opened !== undefined;
  }

  /** The next step, for a module that cannot be heard. */
  private advice(id: string, { spec }: RackModule): string {
    const { patch } = this.host.link;
    if (!outline(patch).heard.has(id)) return "This does not lead to an Output yet. Press c to patch a cable from it.";
    const unfed = spec.outputs.length === 0 && !patch.cables.some(({ to }) => to.module === id);
    return unfed ? "Nothing is patched to this yet. Press a to add a source, and c for a cable." : "";
  }

  private moduleRow(id: string, { spec }: RackModule): Row {
    const { host } = this;
    const line = (width: number): Line => {
      const { patch, loads } = host.link;
      const load = Object.hasOwn(loads.modules, id) ? loads.modules[id] : undefined;
      const group = patch.voices.get(groupOf(patch, id) ?? "");
      const mark = group ? ` ×${group.mode === "poly" ? group.count : 1}` : "";
      const typeWidth = width >= ROOM_FOR_TYPES ? Math.floor(width * 0.42) : 0;
      const style = this.opened === id ? "accent" : outline(patch).heard.has(id) ? "plain" : "dim";
      return [
        [padName(id, width - LOAD_WIDTH - typeWidth - mark.length), style],
        [mark, "cv"],
        [pad(` ${spec.type}`, typeWidth), "dim"],
        [pad(load === undefined ? "" : percent(load), LOAD_WIDTH, "right"), "dim"],
      ];
    };
    const open = (): void => {
      this.opened = id;
      this.details.select();
    };
    const remove = (): unknown => host.send({ do: "remove", id }, `Removed ${quote(id)}. Press u to get it back.`);
    const shown = spec.outputs[0] ?? spec.inputs[0];
    const actions = (): Action[] => [
      { keys: ["enter", "right"], label: "open", run: open },
      { keys: ["c"], label: "cable", run: () => patchAnew(host, id) },
      ...(shown ? [host.scope.watch({ module: id, port: shown.name }, shown.direction)] : []),
      { keys: ["g"], label: "voices", run: () => pickGroup(host, id) },
      { keys: ["r"], label: "reset", run: () => host.send({ do: "reset", id }, `Reset ${quote(id)}.`) },
      { keys: ["x", "delete"], label: "remove", run: remove },
    ];
    return { id, line, about: `${spec.type}: ${spec.summary}`, actions };
  }
}
