import createPurifier from 'dompurify';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { cleanHtml } from './clean.ts';
import { toHtml } from './html.ts';

const cleaned = (html) => toHtml(cleanHtml(html));

// If it comes to work there, DOMPurify may be able to take the cleaner's place.
test('on the DOM that we ship for Node, DOMPurify lets a script through, and the cleaner does not', () => {
  const html = '<p onclick="run()">a</p><script>run()</script>';
  expect(createPurifier(parseHTML('<html><body></body></html>')).sanitize(html)).toBe(html);
  expect(cleaned(html)).toBe('<p>a</p>');
});

test.each([
  ['<p style="color:red">a</p>', '<p style="color:red">a</p>'],
  ['<p style="background:URL (//example.org/a)">a</p>', '<p>a</p>'],
  ['<p style="background:\\75rl(//example.org/a)">a</p>', '<p>a</p>'],
  ['<p style="position: fixed">a</p>', '<p>a</p>'],
  ['<p hidden>a</p><template>b</template><!-- c --><x-y>d</x-y>', 'd'],
  [
    '<svg onload="run()"><foreignObject><p>a</p></foreignObject><path d="M0"/></svg>',
    '<svg><path d="M0"></path></svg>',
  ],
  ['<svg><desc><img src=x onerror=run()>a</desc></svg>', '<svg><desc>a</desc></svg>'],
  ['<textarea><b>a</textarea><input value=b>', '<pre>&lt;b&gt;a</pre>'],
  ['<iframe src="https://example.org/" title="Map"></iframe>', '<a href="https://example.org/">Map</a>'],
  ['<iframe src="data:text/html,%3Cscript%3Erun()%3C/script%3Ea"></iframe>', '<div>a</div>'],
])('%s', (html, expected) => expect(cleaned(html)).toBe(expected));
