// One module: its inputs, parameters and outputs, each with its cables, routings and live value.

import { origin } from "../../../rack/cables.js";
import { type PortSpec, positionOf } from "../../../rack/module-spec.js";
import { type Cable, type PortRef, type Routing, refText, sameRef } from "../../../rack/patch.js";
import { findModule, portSpec, restingValue } from "../../../rack/ports.js";
import { formatValue } from "../../../rack/values.js";
import { settingText } from "../../common/config.js";
import { cableNotes, isSettable, routingNotes } from "../../common/editing.js";
import { linksAt, outline } from "../../common/outline.js";
import { bar, meter } from "../draw/gauges.js";
import { type Line, pad } from "../draw/text.js";
import { type Field, fieldAbout, fieldActions, fieldLine, sliderWidth } from "../field.js";
import type { Reading } from "../link.js";
import type { Action, Host } from "../pane.js";
import { heading, type Row } from "../row-list.js";
import { cableActions, patchFrom } from "../tasks/cables.js";
import { settingActions } from "../tasks/config.js";
import { POTS, pickPot } from "../tasks/pots.js";
import { modulate, routingActions } from "../tasks/routings.js";
import { cableAbout, linkId } from "./links.js";

const nameWidth = (width: number): number => Math.max(13, Math.min(24, Math.round(width * 0.36)));

/** A signal that is only shown, not set. */
function signalLine(port: PortSpec, reading: Reading | undefined, width: number): Line {
  if (!reading || port.type === "spectrum") return [[port.type, "dim"]];
  const cells = sliderWidth(width);
  if (port.type === "audio") return [...meter(cells, reading.level), [" audio", "dim"]];
  if (port.type === "gate") return [...bar(cells, Number(reading.value >= 0.5), "gate"), [" gate", "dim"]];
  return [...bar(cells, positionOf(port, reading.value), "cv"), [` ${formatValue(port, reading.value)}`, "live"]];
}

function linkRows(host: Host, { direction, name }: PortSpec, cables: Cable[], routings: Routing[]): Row[] {
  const { patch } = host.link;
  const line = ({ from, to }: Cable | Routing, sign: string, notes: string): Line => [
    [`   ${sign} ${refText(direction === "input" ? from : to)} `, portSpec(patch, from, "output").type],
    [` ${notes}`],
  ];
  return [
    ...cables.map((cable) => ({
      id: `cable ${direction} ${linkId(cable)}`,
      line: () => line(cable, direction === "input" ? "←" : "→", cableNotes(cable)),
      about: cableAbout(patch, cable),
      actions: () => cableActions(host, cable),
    })),
    ...routings.map((routing) => ({
      id: `routing ${direction} ${name} ${linkId(routing)}`,
      line: () => line(routing, "~", routingNotes(routing)),
      about: `A routing: ${refText(routing.from)} moves ${refText(routing.to)} around where it is set.`,
      actions: () => routingActions(host, routing),
    })),
  ];
}

function portRows(host: Host, module: string, port: PortSpec): Row[] {
  const { link, scope } = host;
  const { patch } = link;
  const { direction } = port;
  const ref: PortRef = { module, port: port.name };
  const isInput = direction === "input";
  const { cables, routings } = linksAt(patch, ref, direction);
  const patched = cables.length + routings.length > 0;
  // Only what leads somewhere is computed, so any other port holds a stale value.
  const running = (patched || port.follows !== undefined) && outline(patch).heard.has(module);
  const watched = !isInput && scope.address?.direction === direction && scope.address.port === refText(ref);
  const reading = running || watched ? link.reading({ port: refText(ref), direction }) : undefined;

  const field: Field | undefined =
    isInput && isSettable(port)
      ? {
          spec: port,
          value: restingValue(patch, ref),
          modulated: reading?.value,
          set: (value, gesture) => host.send({ do: "set", to: refText(ref), value, gesture }),
        }
      : undefined;
  const moves = (pot: number): boolean => !!patch.pages[link.page - 1]?.pots[pot]?.some(({ to }) => sameRef(to, ref));
  const pot = field && POTS.find(moves);
  const jack = port.param ? " " : cables.length > 0 ? "●" : "○";
  const showsSignal = !field || (port.type === "gate" && !port.param && field.value === 0);

  const actions = (): Action[] => {
    const plug: Action = {
      keys: field ? ["c"] : ["c", "enter"],
      label: "cable",
      run: () => patchFrom(host, ref, direction),
    };
    const route: Action = {
      keys: ["m"],
      label: "modulate",
      run: () => modulate(host, isInput ? { to: ref } : { from: ref }),
    };
    const assign: Action = { keys: ["p"], label: "pot", run: () => pickPot(host, ref) };
    const own = field
      ? [...fieldActions(host, field), plug, route, assign]
      : isInput || port.type === "spectrum"
        ? [plug]
        : [plug, route];
    return [...own, scope.watch(ref, direction)];
  };
  const line = (width: number): Line => {
    const room = width - nameWidth(width) - 1;
    const mark = pot ? ` P${pot}` : "";
    return [
      [pad(`${jack} ${port.name}`, nameWidth(width) - mark.length), port.param ? "plain" : port.type],
      [`${mark} `, "accent"],
      ...(showsSignal ? signalLine(isInput ? port : origin(patch, ref), reading, room) : fieldLine(field, room)),
    ];
  };
  const pulses = port.type === "gate" && reading ? ". Short pulses slip past the lamp: press o to see them all." : "";
  const about = showsSignal ? port.description + pulses : fieldAbout(field);
  return [{ id: `${direction} ${port.name}`, line, about, actions }, ...linkRows(host, port, cables, routings)];
}

export function moduleRows(host: Host, id: string): Row[] {
  const { spec, config } = findModule(host.link.patch, id)[1];
  const rowsOf = (ports: readonly PortSpec[]): Row[] => ports.flatMap((port) => portRows(host, id, port));
  const settings = spec.config.map((setting): Row => {
    const shown = settingText(config, setting);
    return {
      id: `config ${setting.name}`,
      line: (width) => [[pad(`  ${setting.name}`, nameWidth(width))], [` ${shown || "none"}`, "cv"]],
      about: `${setting.description}. Changing it starts the module anew.`,
      actions: () => settingActions(host, id, setting, shown),
    };
  });
  const sections = {
    Inputs: rowsOf(spec.inputs.filter(({ param }) => !param)),
    Parameters: rowsOf(spec.inputs.filter(({ param }) => param)),
    Outputs: rowsOf(spec.outputs),
    Config: settings,
  };
  return Object.entries(sections).flatMap(([title, rows]) => (rows.length > 0 ? [heading(title), ...rows] : []));
}
