import { expect, test } from 'vitest';
import { readablePage } from './readable-page.ts';

const read = (html) =>
  readablePage({ url: 'https://example.org/sea/tides', contentType: 'text/html', body: Buffer.from(html) });

test('a table reaches the model as a table', () => {
  expect(read('<table><tr><th>Port</th><th>Metres</th></tr><tr><td>Brest</td><td>7.5</td></tr></table>')).toBe(
    '| Port | Metres |\n| --- | --- |\n| Brest | 7.5 |',
  );
});

test('addresses are whole, and scripts, styles and embedded pictures are left out', () => {
  const html = `<style>p { color: red }</style><script>track()</script><noscript>Enable it</noscript>
<p>See <a href="../moon">the moon</a> <img src="a.png" alt="A"><img src="data:image/png;base64,AAAA" alt="B"></p>`;
  expect(read(html)).toBe('See [the moon](https://example.org/moon) ![A](https://example.org/sea/a.png)');
});

test('a page with no article gives what text it has', () => {
  expect(read('<script>track()</script>')).toBe('');
  expect(read('<footer>Closed today</footer>')).toBe('Closed today');
});
