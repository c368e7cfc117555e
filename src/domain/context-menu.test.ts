import { expect, test } from 'vitest';
import { createTranslator } from '../localization/translator.ts';
import { contextMenu } from './context-menu.ts';

const { t } = createTranslator('en');
const NOTHING = { selectionText: '', linkURL: '', mediaType: 'none', misspelledWord: '', dictionarySuggestions: [] };
const EDITING = ['Cut', 'Copy', 'Paste', 'Select all'];
const labelsFor = (clicked, lacksDictionary = false) =>
  contextMenu(t, { ...NOTHING, ...clicked }, { workspaceId: 'w1', lacksDictionary }).map((item) => item.label ?? item);

test.each([
  [{}, []],
  [{ selectionText: 'x' }, ['Copy']],
  [{ linkURL: 'javascript:void 0' }, []],
  [{ linkURL: 'rockpool-wiki://w1/#A%20note' }, []],
  [{ linkURL: 'https://example.org/' }, ['Open the link', 'Copy the address']],
  [{ linkURL: 'zotero://select/1' }, ['Open the link', 'Copy the address']],
  [{ linkURL: 'rockpool-wiki://w1/files/a.pdf' }, ['Open the link', 'Save the file as…']],
  [{ mediaType: 'image', srcURL: 'data:image/png;base64,AA' }, ['Copy the picture', 'Save the picture as…']],
  [{ mediaType: 'image', srcURL: '' }, ['Copy the picture']],
  [{ mediaType: 'video', srcURL: 'rockpool-wiki://w1/files/a.mp4' }, ['Save the file as…']],
  [
    { isEditable: true, misspelledWord: 'teh', dictionarySuggestions: ['the'] },
    ['the', 'Add to the dictionary', 'separator', ...EDITING],
  ],
])('a right click on %j offers %j', (clicked, labels) => expect(labelsFor(clicked)).toEqual(labels));

test('a field offers to set up spelling while there is no dictionary', () => {
  expect(labelsFor({ isEditable: true }, true)).toEqual([...EDITING, 'separator', 'Set up spell checking…']);
});
