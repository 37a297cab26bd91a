// Usage: node wasm_library.js MODULE    Prints the CPU seconds of bench_library.c's jobs.
import { pathToFileURL } from "node:url";

/** @type {import("quincunx")} */
const { load } = await import(pathToFileURL(process.argv[2]).href);
const qx = await load();

/** @param {() => unknown} job */
function median(job) {
  const seconds = Array.from({ length: 5 }, () => {
    const start = process.cpuUsage();
    job();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return seconds.sort((a, b) => a - b)[2];
}

const layout = "equirect";
const photo = new Uint8Array(4 * 4096 * 2048).map((_, i) => i % 251);
const sky = new Float32Array(3 * 1024 * 512).map((_, i) => i % 251);
console.log(JSON.stringify({
  resample: median(() => qx.resample({ data: photo, width: 4096, height: 2048, layout },
    { layout: "quincunx", width: 2312 })),
  bake: median(() => qx.bake({ data: sky, width: 1024, height: 512, layout })),
}));
