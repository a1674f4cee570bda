// Stands in for @julusian/midi on Linux, in any thread. Like ALSA, it lists the ports that are opened through it.
import { isMainThread } from "node:worker_threads";

export function fakeSystem(onSent = () => {}) {
  const devices = ["Midi Through:Midi Through Port-0 14:0"];
  const busy = new Set();
  const opened = new Set();
  const sent = {};

  class Port {
    get names() {
      const facing = [...opened].filter((port) => port.constructor !== this.constructor);
      return [...devices, ...facing.map(({ constructor: { name } }, n) => `RtMidi ${name} Client:RtMidi ${128 + n}:0`)];
    }
    getPortCount = () => this.names.length;
    getPortName = (index) => this.names[index] ?? "";
    openPort = (index) => this.openVirtualPort(this.names[index]);
    destroy = () => void opened.delete(this);
    openVirtualPort(name) {
      if (busy.has(name)) throw new Error("Internal RtMidi error");
      this.name = name;
      opened.add(this);
    }
  }

  class Input extends Port {
    ignored = [0xf0, 0xf8, 0xfe];
    ignoreTypes(...flags) {
      this.ignored = [0xf0, 0xf8, 0xfe].filter((_, n) => flags[n]);
    }
    on(_event, listener) {
      this.listener = listener;
    }
  }

  class Output extends Port {
    sendMessage(bytes) {
      sent[this.name] = [...(sent[this.name] ?? []), bytes];
      onSent(this.name, bytes);
    }
  }

  return {
    library: { Input, Output },
    opened,
    busy,
    sent,
    plug: (name) => devices.unshift(name),
    pull: (name) => devices.splice(devices.indexOf(name), 1),
    crash() {
      throw new Error("The driver fell over");
    },
    play(name, ...bytes) {
      for (const port of opened)
        if (port.name === name && port.ignored?.includes(bytes[0]) === false) port.listener(0, bytes);
    },
  };
}

/** In a worker, the system is worked through this channel, with [method, ...arguments]. */
export const CHANNEL = "fake-midi";

const channel = isMainThread ? undefined : new BroadcastChannel(CHANNEL);
const system = fakeSystem((...sent) => channel.postMessage(sent));
channel?.addEventListener("message", ({ data: [method, ...args] }) => system[method](...args));

export const { Input, Output } = system.library;
