// Usage: node through_naga.js wgsl|glsl FILE
// Has naga, which wgpu, Bevy and Firefox use, translate a fragment shader. Prints each result.
import { readFileSync, writeFileSync } from "node:fs";
import * as naga from "naga-wasm";

const [language, file] = process.argv.slice(2);
const source = readFileSync(file, "utf8");
const module =
  language === "wgsl" ? naga.parseWgsl(source) : naga.parseGlsl(source, { stage: "fragment" });
const info = naga.validate(module);
writeFileSync("shader.spv", naga.writeSpirv(module, info, { flags: { debug: true } }));
const texts = { hlsl: naga.writeHlsl(module, info), msl: naga.writeMsl(module, info) };
console.log(JSON.stringify(texts));
