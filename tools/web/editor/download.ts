// Hands the visitor a file to keep.

import {html} from "../views/dom";

const KEPT_MS = 60_000; // the browser may first ask where to put it

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], {type: "application/octet-stream"}));
  html("a", {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
