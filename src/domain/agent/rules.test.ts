import { expect, test } from 'vitest';
import { judge, ruleFor } from './rules.ts';
import { touchesCode } from './runs-as-code.ts';

const rule = (change) => ({ ...ruleFor('wiki-write', {}), ...change });
const call = (subjects, more = {}) => ({ subjects, json: '{"operation":"edit"}', ...more });

test('by default reads are automatic, and writes, scripts, fetches and MCP tools ask', () => {
  const asks = (name) => ruleFor(name, {}).mode === 'confirm';
  expect(['wiki-write', 'zx-script', 'web-fetch', 'mcp_files_read', 'constructor'].every(asks)).toBe(true);
  expect(['wiki-search', 'wiki-read', 'ask-question'].some(asks)).toBe(false);
});

test.each([
  ['deny beats allow and the mode', { mode: 'auto', allow: ['.'], deny: ['^diary'] }, call(['Diary']), 'deny'],
  ['deny sees the arguments', { deny: ['"operation":"edit"'] }, call(['A']), 'deny'],
  ['allow beats the mode', { allow: ['^Inbox/'] }, call(['Inbox/A']), 'allow'],
  ['allow must cover every note', { allow: ['^Inbox/'] }, call(['Inbox/A', 'Plan']), 'ask'],
  ['allow does not see the arguments of a write', { allow: ['edit'] }, call(['A']), 'ask'],
  ['the mode decides the rest', { mode: 'auto' }, call(['A']), 'allow'],
  ['code always asks', { mode: 'auto', allow: ['.'] }, call(['A'], { isCode: true }), 'ask'],
])('%s', (_name, change, judged, verdict) => expect(judge(rule(change), judged)).toBe(verdict));

test.each([
  [{ type: 'application/javascript', 'module-type': 'startup' }, true],
  [{ 'plugin-type': 'plugin' }, true],
  [{ tags: '$:/tags/StartupAction/Browser' }, true],
  [{ tags: '$:/tags/RawMarkup' }, true],
  [{ title: '$:/config/Plugins/Disabled/$:/plugins/x' }, true],
  [{ title: '$:/core/ui/PageTemplate' }, true],
  [{ text: '<iframe srcdoc="x">' }, true],
  [{ caption: '<$button><$action-deletetiddler $filter="[all[]]"/></$button>' }, true],
  [{ text: 'Notes on JavaScript: closures. <<list-links "[tag[A]]">>', tags: 'Code' }, false],
  [{ title: '$:/SiteTitle' }, false],
])('%j is code: %s', (fields, isCode) => {
  const note = { title: 'Note', ...fields };
  expect([touchesCode({ before: null, after: note }), touchesCode({ before: note, after: null })]).toEqual([
    isCode,
    isCode,
  ]);
});
