// Keeps other web sites, open in the same browser, away from the instrument.
import type { IncomingHttpHeaders } from "node:http";

/** Any port will do, as an SSH tunnel may end at another than ours. */
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d{1,5})?$/i;

/**
 * Why a request is turned away, if it is. A site that points its own name at this machine shows in `Host`, and one
 * that calls across shows in `Origin`, which browsers always send with a request that `acts`.
 */
export function refusal({ host = "", origin }: IncomingHttpHeaders, acts: boolean): string | undefined {
  if (!LOOPBACK.test(host)) return "Open the panel as localhost. From another computer, use an SSH tunnel.";
  if (origin === undefined ? acts : origin !== `http://${host.toLowerCase()}`) {
    return "Only the panel's own page may do this.";
  }
  return undefined;
}

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SAFETY_HEADERS = {
  "Content-Security-Policy": POLICY.join("; "),
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "same-origin",
  "Cache-Control": "no-store",
};
