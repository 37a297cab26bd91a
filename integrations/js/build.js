// Usage: node build.js BUILD_DIR
// Makes BUILD_DIR/quincunx-VERSION.tgz: these sources, the library as WebAssembly, the shaders, and
// types from the sources' comments. Outside Debian, WASI_LIBC_NOTICE names wasi-libc's licence.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const HERE = path.dirname(fileURLToPath(import.meta.url));
const ROOT = path.join(HERE, "../..");
const BUILD = path.resolve(process.argv[2]);
const STAGE = path.join(BUILD, "npm/package");

/** @type {(program: string, ...words: string[]) => void} */
function run(program, ...words) {
  execFileSync(program, words, { stdio: "inherit" });
}

/** @param {string[]} parts */
const read = (...parts) => readFileSync(path.join(...parts), "utf8");

/** @type {(name: string, constants: Record<string, string>) => void} */
function writeModule(name, constants) {
  const lines = Object.entries(constants).map(
    ([key, text]) => `export const ${key} = ${JSON.stringify(text)};\n`);
  writeFileSync(path.join(STAGE, "src/built", name), lines.join(""));
}

/** Shaders, joined, without the comments and indents that a page need not download. */
function shaderText(/** @type {string[]} */ ...files) {
  const text = files.map((file) => read(ROOT, file)).join("");
  return text.replace(/ *\/\/.*/g, "").replace(/\n\s+/g, "\n");
}

function buildWasm() {
  const folder = path.join(BUILD, "npm/wasm");
  run("cmake", "-S", HERE, "-B", folder, "--log-level=ERROR", "-DCMAKE_BUILD_TYPE=Release",
    "--toolchain", path.join(ROOT, "cmake/systems/wasm.cmake"));
  run("cmake", "--build", folder, "--target", "quincunx.wasm", "--parallel", `${cpus().length}`);
  writeModule("wasm.js", { WASM: readFileSync(path.join(folder, "quincunx.wasm"), "base64") });
}

function addShaders() {
  const names = readdirSync(path.join(ROOT, "shaders"));
  for (const name of names.filter((each) => /^(quincunx|prefilter)/.test(each))) {
    cpSync(path.join(ROOT, "shaders", name), path.join(STAGE, "shaders", name));
  }
  const sky = (/** @type {string} */ language) => shaderText(`shaders/quincunx.${language}`,
    `shaders/quincunx_lighting.${language}`, `integrations/js/shaders/sky.${language}`);
  writeModule("library.js", { LIBRARY_GLSL: shaderText("shaders/quincunx.glsl") });
  writeModule("sky.js", { SKY_GLSL: sky("glsl"), SKY_WGSL: sky("wgsl") });
}

/** The linters check these types; this only writes them. */
function addTypes() {
  const entries = Object.values(JSON.parse(read(HERE, "package.json")).exports)
    .filter((file) => file.endsWith(".js")).map((file) => path.join(HERE, file));
  run(path.join(ROOT, "node_modules/.bin/tsc"), ...entries, "--allowJs", "--strict", "--noCheck",
    "--declaration", "--emitDeclarationOnly", "--target", "es2022", "--module", "nodenext",
    "--rootDir", HERE, "--outDir", STAGE);
}

function addManifest() {
  const version = /project\(quincunx VERSION (\S+)/.exec(read(ROOT, "CMakeLists.txt"))?.[1];
  const manifest = { ...JSON.parse(read(HERE, "package.json")), version };
  writeFileSync(path.join(STAGE, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  cpSync(path.join(ROOT, "LICENSE"), path.join(STAGE, "LICENSE"));
  cpSync(process.env.WASI_LIBC_NOTICE ?? "/usr/share/doc/wasi-libc/copyright",
    path.join(STAGE, "LICENSE-wasi-libc"));
  cpSync(path.join(ROOT, "docs/javascript.md"), path.join(STAGE, "README.md"));
}

rmSync(STAGE, { recursive: true, force: true });
cpSync(path.join(HERE, "src"), path.join(STAGE, "src"), { recursive: true });
buildWasm();
addShaders();
addManifest();
addTypes();
run("npm", "pack", STAGE, "--pack-destination", BUILD, "--loglevel=warn");
