// @vitest-environment jsdom
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { REPOSITORY } from '../../testing/command.ts';
import { useCompiledModules } from './compiled-modules.ts';

const read = (path) => readFileSync(createRequire(import.meta.url).resolve(`tiddlywiki/${path}`), 'utf8');
const TITLE = '$:/core/modules/filters/count.js';
const TEXT = read('core/modules/filters/count.js');

/** A page's kernel with the built modules.js, and a way to run a module in it. */
function pageKernel() {
  const currentScript = {};
  new Function('document', readFileSync(join(REPOSITORY, 'dist/view/modules.js'), 'utf8'))({ currentScript });
  const $tw = { browser: {}, node: null, boot: { suppressBoot: true } };
  for (const file of ['bootprefix.js', 'boot.js'])
    new Function('window', 'process', `var $tw = window.$tw;${read(`boot/${file}`)}`)({ ...window, $tw });
  const fromString = vi.spyOn($tw.utils, 'evalSandboxed');
  useCompiledModules($tw, () => currentScript.modules);
  const run = (title, text) => {
    $tw.wiki = { getTiddler: () => ({ fields: { title } }) };
    $tw.modules.define(title, 'library', text);
    return $tw.modules.execute(title);
  };
  return { run, fromString };
}

test('a module of the core runs from the built script', () => {
  const { run, fromString } = pageKernel();
  expect(run(TITLE, TEXT).count((visit) => ['a', 'b'].forEach((title) => visit(null, title)))).toEqual(['2']);
  expect(fromString).not.toHaveBeenCalled();
});

test.each([
  ['one that overrides it', TITLE, `${TEXT};exports.own = true;`],
  ['one of the same length', TITLE, 'exports.own = true;'.padEnd(TEXT.length)],
  ['one whose title every object has', 'constructor', 'exports.own = true;'],
])('%s runs from its own text', (_name, title, text) => {
  const { run, fromString } = pageKernel();
  expect(run(title, text).own).toBe(true);
  expect(fromString).toHaveBeenCalledOnce();
});
