import * as v from "valibot";
import { shape, text, whole } from "../../rack/shapes.js";

const HIGHEST_PORT = 65535;

/** OSC has no passwords, so it is off without a `port`, and then hears this machine only unless `host` says more. */
export const oscShape = shape({
  port: v.optional(whole(0, HIGHEST_PORT)),
  host: v.optional(
    v.pipe(text, v.ip('should be an IP address, like "127.0.0.1", or "0.0.0.0" for every network.')),
    "127.0.0.1",
  ),
  /** Where a client hears its answers, if not on the port that it sends from. */
  reply_port: v.optional(whole(1, HIGHEST_PORT)),
});

export type OscSettings = v.InferOutput<typeof oscShape>;
