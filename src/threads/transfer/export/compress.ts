import { gzipSync } from 'node:zlib';
import { COMPRESSED_FORMAT, COMPRESSED_ID } from '../../../domain/transfer.ts';

const EXTRACTOR = `addEventListener("load", async function () {
  try {
    var text = atob(document.getElementById("${COMPRESSED_ID}").textContent), bytes = new Uint8Array(text.length);
    for (var i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    var page = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  } catch (error) {
    document.body.textContent = "This wiki cannot be unpacked: the file is damaged, or the browser is too old.";
    return;
  }
  document.open();
  document.write(page);
  document.close();
});`;

/** A small page that replaces itself with `html`. The extractor comes first, so that a cut file can still say so. */
export function selfExtracting(html: string): string {
  const title = /<title>([^<]{0,500})<\/title>/.exec(html)?.[1] ?? 'TiddlyWiki';
  const payload = gzipSync(html, { level: 9 }).toString('base64');
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="application-name" content="TiddlyWiki">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<script>${EXTRACTOR}</script>
</head>
<body>
<noscript>This is a compressed TiddlyWiki. It needs JavaScript to open.</noscript>
<script id="${COMPRESSED_ID}" type="application/gzip" data-format="${COMPRESSED_FORMAT}">${payload}</script>
</body>
</html>
`;
}
