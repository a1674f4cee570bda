const RETRY_MS = 500;
/** Each of the server's sockets talks many times a second, so one that is silent this long is dead. */
const SILENCE_MS = 6000;

interface Handlers {
  open?(socket: WebSocket): void;
  text?(json: string): void;
  sound?(frames: Int16Array): void;
  lost?(): void;
}

/** Holds a WebSocket to the instrument, connecting again whenever it is lost. Returns what closes it for good. */
export function keepOpen(path: string, handlers: Handlers): () => void {
  let socket: WebSocket;
  let timer: ReturnType<typeof setTimeout>;
  const after = (ms: number, next: () => void): void => {
    clearTimeout(timer);
    timer = setTimeout(next, ms);
  };
  const close = (): void => {
    clearTimeout(timer);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  };
  const lose = (): void => {
    close();
    handlers.lost?.();
    after(RETRY_MS, open);
  };
  const open = (): void => {
    socket = new WebSocket(`ws://${location.host}${path}`);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => handlers.open?.(socket);
    socket.onclose = lose;
    socket.onmessage = ({ data }) => {
      after(SILENCE_MS, lose);
      if (typeof data === "string") handlers.text?.(data);
      else handlers.sound?.(new Int16Array(data));
    };
    after(SILENCE_MS, lose);
  };
  open();
  return close;
}
