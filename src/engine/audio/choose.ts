// Decides which back end and device to play on.
import { UserError } from "../../rack/problems.js";
import { BLOCK_SIZE } from "../dsp.js";
import { type Backend, type Connection, type DeviceRequest, MOST_PERIOD_FRAMES, MOST_PERIODS } from "./device.js";
import { openNull } from "./null.js";

export type Notify = (level: "info" | "warn" | "error", message: string) => void;

export interface AudioWish extends DeviceRequest {
  readonly backend?: Backend | undefined;
  readonly waitForDevice?: boolean | undefined;
}

export interface Choice {
  /** What there is to play on now. */
  readonly connection: Connection | undefined;
  /** The device to hold on to, and how to open it when it is missing. */
  readonly wanted: string;
  reopen(): Promise<Connection>;
}

export interface Backends {
  /** Those worth trying when none is named, best first. */
  usual(): Promise<[Backend, ...Backend[]]>;
  open(backend: Backend, request: DeviceRequest): Promise<Connection>;
}

const SYSTEM_BACKENDS: Backends = {
  async usual() {
    if (process.platform !== "linux") return ["web-audio"];
    // Without JACK, Web Audio would only try ALSA again, slowly and with pages of complaints.
    return (await import("./web-audio/open.js")).jackIsRunning() ? ["alsa", "web-audio"] : ["alsa"];
  },
  async open(backend, request) {
    if (backend === "alsa") return (await import("./alsa/open.js")).openAlsa(request);
    if (backend === "web-audio") return (await import("./web-audio/open.js")).openWebAudio(request);
    return openNull(request.periodFrames);
  },
};

function checkPeriods({ periodFrames = BLOCK_SIZE, periods = 2 }: DeviceRequest): void {
  if (periodFrames % BLOCK_SIZE !== 0 || periodFrames < BLOCK_SIZE || periodFrames > MOST_PERIOD_FRAMES)
    throw new UserError(
      `A period cannot be ${periodFrames} frames. Use a multiple of ${BLOCK_SIZE}, up to ${MOST_PERIOD_FRAMES}.`,
    );
  if (!Number.isInteger(periods) || periods < 2 || periods > MOST_PERIODS)
    throw new UserError(`There cannot be ${periods} periods. Use from 2 to ${MOST_PERIODS}.`);
}

/** A back end or device that was named and cannot work is a `UserError`, unless it is to be waited for. */
export async function choose(wish: AudioWish, notify: Notify, backends = SYSTEM_BACKENDS): Promise<Choice> {
  checkPeriods(wish);
  const candidates = wish.backend ? ([wish.backend] as const) : await backends.usual();
  const reasons: string[] = [];
  for (const backend of candidates) {
    try {
      const connection = await backends.open(backend, wish);
      const { device } = connection;
      return { connection, wanted: device, reopen: () => backends.open(backend, { ...wish, device }) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      reasons.push(error.message);
    }
  }
  const reason = reasons.join(" ");
  if (wish.waitForDevice) {
    notify("warn", `${reason} Waiting for it, and running without sound until then.`);
    return {
      connection: undefined,
      wanted: wish.device ?? "default",
      reopen: () => backends.open(candidates[0], wish),
    };
  }
  if (wish.backend || wish.device !== undefined) throw new UserError(reason);
  notify("warn", `${reason} Running without sound, on the "null" back end.`);
  return choose({ ...wish, backend: "null" }, notify, backends);
}
