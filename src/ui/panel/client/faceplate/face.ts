import { useEffect } from "react";
import { create } from "zustand";
import { type Face, PATHS } from "../../protocol.js";
import { keepOpen } from "../link/socket.js";

interface FaceState {
  readonly face?: Face;
  readonly screen?: Face["screen"];
  /** The latest of the output, as stereo frames. */
  readonly wave?: Int16Array;
}

export const useFace = create<FaceState>(() => ({}));

/** Keeps `useFace` up to date for as long as the faceplate can be seen. */
export function useFaceFeed(): void {
  useEffect(() => {
    let close: (() => void) | undefined;
    const text = (json: string): void => {
      const face = JSON.parse(json) as Face;
      useFace.setState(face.screen ? { face, screen: face.screen } : { face });
    };
    const update = (): void => {
      close?.();
      close = document.hidden
        ? undefined
        : keepOpen(PATHS.faceplate, { text, sound: (wave) => useFace.setState({ wave }) });
    };
    update();
    document.addEventListener("visibilitychange", update);
    return () => {
      document.removeEventListener("visibilitychange", update);
      close?.();
    };
  }, []);
}
