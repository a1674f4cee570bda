// A worker that hands the sound straight to the worklet, so that a page which is busy drawing cannot hold it up.
import { PATHS } from "../../protocol.js";
import { keepOpen } from "../link/socket.js";

self.onmessage = ({ data: player }: MessageEvent<MessagePort>) => {
  keepOpen(PATHS.sound, {
    sound: (frames) => player.postMessage(frames, [frames.buffer]),
    lost: () => player.postMessage(null),
  });
};
