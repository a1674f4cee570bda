// Every speed and memory target, each with its figure and verdict. docs/performance.md gives the methods.
//   npm run bench:targets -- [PART...]
import { chosen } from "./harness.mjs";
import { presets } from "./targets/presets.mjs";
import { growth, overhead, routings } from "./targets/scaling.mjs";
import { silence } from "./targets/silence.mjs";
import { voices } from "./targets/voices.mjs";

const PARTS = { presets, overhead, growth, routings, voices, silence };

for (const name of chosen(Object.keys(PARTS))) await PARTS[name]();
