// Voice groups as data: sets of modules of which each note gets its own copy.
import { quote } from "./names.js";
import { type Patch, refText, type VoiceGroup } from "./patch.js";
import { findModule, type Modules, portSpec } from "./ports.js";
import { type Problem, readEach, refuse, within } from "./problems.js";

const DEFAULT_VOICES = 8;

export interface WrittenGroup {
  modules: readonly string[];
  count?: number | undefined;
  mode?: VoiceGroup["mode"] | undefined;
  glide?: number | undefined;
  channel?: number | undefined;
}

/** The name of the group that a module is in. */
export function groupOf({ voices }: Pick<Patch, "voices">, id: string): string | undefined {
  return [...voices].find(([, group]) => group.modules.includes(id))?.[0];
}

/** `others` are the groups that it must share no module with. */
export function readGroup(patch: Modules, others: Patch["voices"], written: WrittenGroup): VoiceGroup {
  const members = within(["modules"], () =>
    readEach(written.modules.entries(), (name) => {
      const [id, { spec }] = findModule(patch, name);
      const taken = groupOf({ voices: others }, id);
      if (taken !== undefined)
        refuse(`${quote(id)} is already in the group ${quote(taken)}. A module can be in only one.`);
      if (spec.outputs.length === 0)
        refuse(`${quote(id)} cannot be in a voice group. Patch the group into it: the voices are summed.`);
      return id;
    }),
  );
  if (members.length === 0) refuse("A voice group needs at least one module.", "modules");
  const { count = DEFAULT_VOICES, mode = "poly", glide = 0, channel = 0 } = written;
  return { modules: [...new Set(members)], count, mode, glide, channel };
}

/** Spectra cannot be summed over voices. A refusal's place is the cable's index. */
export function checkExits(patch: Pick<Patch, "modules" | "cables" | "voices">): void {
  if (patch.voices.size === 0) return;
  readEach(patch.cables.entries(), ({ from, to }) => {
    const group = portSpec(patch, from, "output").type === "spectrum" ? groupOf(patch, from.module) : undefined;
    if (group === undefined || group === groupOf(patch, to.module)) return;
    refuse(
      `The spectrum from ${quote(refText(from))} cannot leave the group ${quote(group)}. Put ${quote(to.module)} in it too.`,
    );
  });
}

export function groupWarnings({ modules, voices }: Patch): Problem[] {
  const deaf = [...voices].filter(([, group]) => !group.modules.some((id) => modules.get(id)?.spec.type === "MidiIn"));
  return deaf.map(([name]) => ({
    path: ["voices", name],
    message: `The group ${quote(name)} has no MidiIn, so its voices cannot tell their notes. Add one to it.`,
  }));
}
