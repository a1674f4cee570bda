import { type ReactNode, useEffect, useRef } from "react";
import { useFace } from "./face.js";

const WIDTH = 128;
const HEIGHT = 64;
const GLOW = [0xb8, 0xec, 0xff];
/** Even at its lowest contrast an OLED is far from dark. */
const DIMMEST = 110;

/** What the model of the chip holds: eight rows to a byte, with the lowest bit on top. */
export function Oled({ simulated }: { simulated: boolean }): ReactNode {
  const screen = useFace((state) => state.screen);
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const image = new ImageData(WIDTH, HEIGHT);
    if (screen?.on) {
      const bytes = atob(screen.pixels);
      const lit = [...GLOW, DIMMEST + ((255 - DIMMEST) * screen.contrast) / 255];
      for (let y = 0; y < HEIGHT; y++) {
        for (let x = 0; x < WIDTH; x++) {
          if ((bytes.charCodeAt((y >> 3) * WIDTH + x) >> (y & 7)) & 1) image.data.set(lit, 4 * (y * WIDTH + x));
        }
      }
    }
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [screen]);
  return (
    <div className="oled">
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} role="img" aria-label="The screen" />
      {!simulated && <p>The menu is on the box's own screen.</p>}
    </div>
  );
}
