// Writes down what every module declares, so that checking a preset needs no WebAssembly.
import fs from "node:fs";
import { Declarations } from "../engine/declarations.js";
import { instantiateControl, loadDsp } from "../engine/dsp.js";
import { packageFile } from "../paths.js";

const image = await loadDsp();
const declarations = new Declarations(image.memory);
const dsp = instantiateControl(image, declarations);
const library = Array.from({ length: dsp.typeCount() }, (_, index) =>
  declarations.record(declarations.text(dsp.typeName(index)), () => dsp.newModule(index)),
);
fs.writeFileSync(packageFile("dist", "catalog.json"), JSON.stringify(library));
