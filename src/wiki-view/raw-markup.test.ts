// @vitest-environment jsdom
import { expect, test, vi } from 'vitest';
import { MARKUP_EVENT } from '../ipc/messages.ts';
import { Pages } from '../services/pages/pages.ts';
import { receiveRawMarkup } from './raw-markup.ts';

test.each([
  ['<meta name="a"> <!--b--><style></style>', '<meta name="a"> <!--b--><style></style>', '<style id="top"></style>'],
  [
    '<meta name="a"><div></div><meta name="b">',
    '<meta name="a">',
    '<div></div><meta name="b"><style id="top"></style>',
  ],
])('markup for the head ends up where a browser would have put it: %s', (markup, head, body) => {
  document.head.replaceChildren();
  document.body.innerHTML = `<script></script>${markup}<script></script><style id="top"></style>`;
  const onStart = vi.fn();
  void receiveRawMarkup(onStart);
  for (const mark of document.querySelectorAll('script')) mark.dispatchEvent(new Event(MARKUP_EVENT));
  expect([document.head.innerHTML, document.body.innerHTML, onStart.mock.calls.length]).toEqual([head, body, 1]);
});

test.each([
  ['<script>look()</script>', true],
  ['<img src="" ONERROR ="look()">', true],
  ['<meta name="a" content="b">', false],
])('the page starts before its raw markup is there, and says whether %s may run', async (markup, runs) => {
  const { promise, resolve } = Promise.withResolvers();
  const wiki = { view: { rawMarkup: () => promise } };
  const pages = new Pages({}, {}, { of: () => wiki, logger: () => vi.fn() }, { app: vi.fn() });
  const parts = (await pages.wiki('w')(new Request('http://localhost/'))).body.getReader();
  const next = async () => Buffer.from((await parts.read()).value).toString();
  expect(await next()).toContain('view.js');
  resolve({ head: '', top: '', bottom: markup });
  document.body.innerHTML = await next();
  const beforeCode = vi.fn();
  void receiveRawMarkup(beforeCode);
  for (const mark of document.querySelectorAll('[data-runs]')) mark.dispatchEvent(new Event(MARKUP_EVENT));
  expect(beforeCode).toHaveBeenCalledTimes(Number(runs));
});
