// Usage: node in_node.js    Copied beside the installed package, and run there.
// Reads job.js, whose default export is given the package's parts, and prints what that returns.
import * as fs from "node:fs";
import { pathToFileURL } from "node:url";
import { load } from "quincunx";
import * as files from "quincunx/files";

const job = (await import(pathToFileURL("job.js").href)).default;
console.log(JSON.stringify((await job({ qx: await load(), files, fs })) ?? null));
