// Adding a module, and finding one.

import { moduleLibrary } from "../../../engine/catalog.js";
import type { ModuleSpec } from "../../../rack/module-spec.js";
import { addCommand, families, percent } from "../../common/editing.js";
import { outline } from "../../common/outline.js";
import { type Choice, pick } from "../dialogs/picker.js";
import type { Host } from "../pane.js";

export function addModule(host: Host): void {
  const choiceOf = ({ type, family, summary }: ModuleSpec): Choice => {
    const load = host.link.loads.types[type];
    return {
      name: type,
      tag: [family, "cv"],
      detail: summary,
      about: load === undefined ? summary : `${summary} (load: about ${percent(load)})`,
      choose: async () => host.reveal((await host.send(addCommand(type))).id as string),
    };
  };
  const specs = families(moduleLibrary()).flatMap(([, members]) => members);
  pick(host, "Add a module", specs.map(choiceOf));
}

export function findModule(host: Host): void {
  const choices = outline(host.link.patch).modules.map(
    ([id, { spec }]): Choice => ({
      name: id,
      tag: [spec.type, "cv"],
      detail: spec.summary,
      choose: () => host.reveal(id),
    }),
  );
  pick(host, "Find a module", choices);
}
