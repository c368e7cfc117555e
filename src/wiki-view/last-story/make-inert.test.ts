// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { makeInert, withoutLoads } from './make-inert.ts';

const html = (node) => makeInert(node).outerHTML;

test('text stays text, and a block may lie in a paragraph as TiddlyWiki puts it', () => {
  expect(html(['p', { class: 'a', 'data-tags': 'b' }, [['div', {}, ['<b>']]]])).toBe(
    '<p class="a" data-tags="b"><div>&lt;b&gt;</div></p>',
  );
});

test.each([
  [['script', {}, ['run()']], '<div>run()</div>'],
  [['iframe', { src: 'page.html', srcdoc: 'x', style: 'height:9px' }, []], '<div style="height:9px"></div>'],
  [['link', { rel: 'stylesheet', href: 'a.css' }, []], '<div></div>'],
  [['a', { href: 'page.html', onclick: 'run()' }, []], '<a></a>'],
  [['img', { src: 'https://example.invalid/a.png', srcset: 'b.png', onerror: 'run()' }, []], '<img>'],
  [['img', { src: 'files/a.png' }, []], '<img src="files/a.png">'],
  [['form', { action: 'page.html', class: 'a' }, []], '<form class="a"></form>'],
  [['td', { background: 'a.png' }, []], '<td></td>'],
  [['svg', {}, [['image', { href: 'a.png' }, []]]], '<svg><g></g></svg>'],
  [['input', { type: 'image', src: 'a.png', autofocus: '' }, []], '<input type="image" inert="">'],
  [['b', { style: 'background:url(a.png)' }, []], '<b style="background:unloaded(a.png)"></b>'],
])('nothing runs, loads or takes input: %j', (node, expected) => {
  expect(html(node)).toBe(expected);
});

test('an icon is a drawing, and what it embeds is HTML again', () => {
  const svg = makeInert(['svg', { viewBox: '0 0 1 1' }, [['foreignObject', {}, [['p', {}, []]]]]]);
  expect([svg instanceof SVGElement, svg.querySelector('p') instanceof HTMLElement]).toEqual([true, true]);
});

test.each([
  ['URL( "a.png")', 'unloaded( "a.png")'],
  ['\\75 r\\l(a.png)', 'unloaded(a.png)'],
  ['ur\\6\\63 (a.png)', 'ur\\000006 c(a.png)'],
  ['-webkit-image-set("data:," 1x, "a.png" 2x)', '-webkit-unloaded("data:," 1x, "a.png" 2x)'],
  ['url("data:image/png,") url(#shade) "\\201C" .a\\:b', 'url("data:image/png,") url(#shade) "\\00201C " .a\\:b'],
])('styles fetch nothing, however that is spelt: %s', (css, expected) => {
  expect(withoutLoads(css)).toBe(expected);
});
