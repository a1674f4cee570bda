import type { Patch, RackModule } from "../../../../rack/patch.js";

const kept = <T>(before: T, after: T): T => (JSON.stringify(before) === JSON.stringify(after) ? before : after);

const settingsOf = ({ spec, params, config }: RackModule): string => JSON.stringify([spec.type, params, config]);

/** The rack arrives whole, many times a second while a knob turns. Keeping what is unchanged spares its redrawing. */
export function shareUnchanged(before: Patch, after: Patch): Patch {
  const modules = [...after.modules].map(([id, module]) => {
    const earlier = before.modules.get(id);
    return [id, earlier && settingsOf(earlier) === settingsOf(module) ? earlier : module] as const;
  });
  return {
    ...after,
    modules: new Map(modules),
    cables: kept(before.cables, after.cables),
    routings: kept(before.routings, after.routings),
  };
}
