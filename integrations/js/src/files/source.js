// Getting a file's bytes, and telling the user about it.

/**
 * A file: its address, or its contents.
 * @typedef {string | URL | Blob | ArrayBuffer | Uint8Array} Source
 */

/** @param {Source} source */
export function nameOf(source) {
  if (typeof source !== "string" && !(source instanceof URL)) {
    return "name" in source ? String(source.name) : "The file";
  }
  return /^(data|blob):/.test(String(source)) ? "The file" : String(source);
}

/**
 * @param {string | URL} url
 * @param {RequestInit} [options]
 */
export async function download(url, options) {
  const response = await fetch(url, options).catch((cause) => {
    throw new Error(`Cannot load ${nameOf(url)}. Check the address, and that its server lets this `
      + "page read it (CORS).", { cause });
  });
  if (response.ok) return response;
  throw new Error(`Cannot load ${nameOf(url)}: the server answered ${response.status}.`);
}

/** @param {Source} source */
export async function bytesOf(source) {
  if (source instanceof ArrayBuffer || source instanceof Uint8Array) return new Uint8Array(source);
  const isAddress = typeof source === "string" || source instanceof URL;
  if (!isAddress && !(source instanceof Blob)) {
    throw new TypeError("quincunx needs the file itself, for its tags and its row order. Give its "
      + "address, a Blob or its bytes, and not a texture or an image.");
  }
  return new Uint8Array(await (isAddress ? await download(source) : source).arrayBuffer());
}

/** One character for each byte. @param {Uint8Array} bytes */
export const textOf = (bytes) => new TextDecoder("latin1").decode(bytes);

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {ImageBitmapOptions} [options]
 */
export async function decodePicture(name, bytes, options) {
  if (!globalThis.createImageBitmap) {
    throw new Error(`${name} needs a browser to decode it. Here, use Radiance HDR or KTX2.`);
  }
  return createImageBitmap(new Blob([bytes]), options).catch((cause) => {
    throw new Error(`${name} is not a picture that this browser can read. "quincunx convert" `
      + "reads many more.", { cause });
  });
}

/** @typedef {(notice: string) => void} Notify is told of each guess and each loss */

/** @type {Notify} */
export const warn = (notice) => console.warn(`quincunx: ${notice}`);
