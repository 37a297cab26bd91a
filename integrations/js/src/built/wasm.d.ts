/** libquincunx, in base64: every bundler and Node can then find it. `make npm` writes wasm.js. */
export const WASM: string;
