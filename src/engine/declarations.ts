// The other side of modules/core/host.ts: hands a module its config, and hears what it declares.
import type { ModuleSpec } from "../rack/module-spec.js";
import { quote } from "../rack/names.js";
import { type Config, isFile } from "../rack/patch.js";
import { refuse } from "../rack/problems.js";

type Item = Record<string, unknown>;

interface Draft extends Item {
  inputs: Item[];
  outputs: Item[];
  config: Item[];
  state: Item[];
}

const FLAGS = new Set(["open", "stepped"]);

export class Declarations {
  private config: Config = {};
  private draft: Draft | undefined;
  private item: Item | undefined;

  constructor(private readonly memory: WebAssembly.Memory) {}

  readonly imports = {
    declareModule: (family: number, summary: number, holdsSound: number): void => {
      if (!this.draft) return;
      Object.assign(this.draft, {
        family: this.text(family),
        summary: this.text(summary),
        holdsSound: holdsSound !== 0,
      });
    },
    declareItem: (role: number, type: number, name: number, description: number): void => {
      if (this.draft)
        this.begin(this.draft, this.text(role), {
          name: this.text(name),
          type: this.text(type),
          description: this.text(description),
        });
    },
    declareNumber: (property: number, value: number): void => {
      if (!this.item) return;
      const key = this.text(property);
      if (!FLAGS.has(key)) this.item[key] = value;
      else if (value) this.item[key] = true;
    },
    declareText: (property: number, value: number): void => {
      if (this.item && this.text(value)) this.item[this.text(property)] = this.text(value);
    },
    declareChoice: (name: number): void => {
      if (this.item) this.item.choices = [...((this.item.choices as string[] | undefined) ?? []), this.text(name)];
    },
    configLength: (name: number): number => {
      const value = this.setting(name);
      return value === undefined ? -1 : typeof value === "number" ? 1 : value.length;
    },
    configValue: (name: number, index: number): number => {
      const value = this.setting(name);
      return (typeof value === "number" ? value : value?.[index]) ?? 0;
    },
    configContent: (name: number, to: number): void => {
      const value = this.setting(name);
      if (typeof value === "object") new Uint8Array(this.memory.buffer).set(value, to);
    },
  };

  /** Reads an AssemblyScript string: UTF-16, with its length in bytes in the word before. */
  text(pointer: number): string {
    const bytes = Buffer.from(this.memory.buffer);
    return pointer ? bytes.toString("utf16le", pointer, pointer + bytes.readUInt32LE(pointer - 4)) : "";
  }

  /** Sets what the next module to be constructed will find. */
  provide(config: Config): void {
    this.config = config;
  }

  /** What a module declares while `construct` runs. */
  record(type: string, construct: () => void): ModuleSpec {
    const draft: Draft = {
      type,
      family: "",
      summary: "",
      holdsSound: false,
      inputs: [],
      outputs: [],
      config: [],
      state: [],
    };
    this.draft = draft;
    construct();
    this.draft = this.item = undefined;
    return draft as unknown as ModuleSpec;
  }

  private setting(name: number): number | ArrayLike<number> | undefined {
    const value = this.config[this.text(name)];
    return isFile(value) ? (value.content ?? refuse(`The file ${quote(value.path)} has not been read.`)) : value;
  }

  private begin(draft: Draft, role: string, item: Item): void {
    this.item = Object.assign(item, { unit: "" });
    if (role === "config" || role === "state") draft[role].push(item);
    else if (role === "output") draft.outputs.push(Object.assign(item, { direction: role }));
    else draft.inputs.push(Object.assign(item, { direction: "input" }, role === "param" && { param: true }));
  }
}
