// Compiling the DSP is over half of the work of starting, so the build does it once and keeps the result. Node has no
// interface for that, but V8 has two internal functions. Whenever they are missing or refuse, the DSP is compiled.
import { createHash } from "node:crypto";
import fs from "node:fs";
import v8 from "node:v8";
import { packageFile } from "../paths.js";

/** V8 checks for itself that the processor's features and its own flags are those that the code was made for. */
export const MACHINE_CODE = packageFile("dist", `golem-${process.version}-${process.platform}-${process.arch}.code`);

const DIGEST_BYTES = 20;

/** V8 trusts the code to be whole, and to belong to this very WebAssembly, so that is checked here. */
const digestOf = (wasm: Uint8Array, code: Uint8Array): Buffer => createHash("sha1").update(wasm).update(code).digest();

function callV8(name: string, ...values: unknown[]): unknown {
  const names = values.map((_, index) => `value${index}`);
  v8.setFlagsFromString("--allow-natives-syntax");
  try {
    return new Function(...names, `return %${name}(${names.join(", ")});`)(...values);
  } finally {
    v8.setFlagsFromString("--no-allow-natives-syntax");
  }
}

export function packMachineCode(wasm: Uint8Array, compiled: WebAssembly.Module): Uint8Array {
  const code = new Uint8Array(callV8("SerializeWasmModule", compiled) as ArrayBuffer);
  return Buffer.concat([digestOf(wasm, code), code]);
}

export function loadMachineCode(wasm: Uint8Array, file = MACHINE_CODE): WebAssembly.Module | undefined {
  try {
    const packed = fs.readFileSync(file);
    const code = new Uint8Array(packed.subarray(DIGEST_BYTES));
    if (!digestOf(wasm, code).equals(packed.subarray(0, DIGEST_BYTES))) return undefined;
    const compiled = callV8("DeserializeWasmModule", code.buffer, new Uint8Array(wasm));
    return compiled instanceof WebAssembly.Module ? compiled : undefined;
  } catch {
    return undefined;
  }
}
