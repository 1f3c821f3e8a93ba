// Unpacks the parts that the page's file carries, each as gzip in base64.

const after = (event: string) => new Promise((passed) => addEventListener(event, passed));

/** page.html says when the parts of a plain run have been read. The others come after them. */
export const firstPartsRead = after("first-parts");
const allRead = after("DOMContentLoaded");

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  const {fromBase64} = Uint8Array as {fromBase64?: typeof decoded}; // in browsers from 2025
  if (fromBase64) return fromBase64(base64);
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** A part can be unpacked only once, since its text is then freed. */
export async function unpacked(id: string): Promise<Uint8Array<ArrayBuffer>> {
  const element = document.getElementById(id), packed = decoded(element?.textContent ?? "");
  element?.remove();
  const stream = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export const unpackedLater = (id: string): Promise<Uint8Array<ArrayBuffer>> =>
  allRead.then(() => unpacked(id));

export const unpackedText = async (id: string): Promise<string> =>
  new TextDecoder().decode(await unpackedLater(id));
