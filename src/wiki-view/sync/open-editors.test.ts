import { JSDOM } from 'jsdom';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { putFile } from '../../testing/files.ts';
import { openView, openWiki } from '../../testing/view-bench.ts';
import { movedCaret } from './editors.ts';

const DRAFT = "Draft of 'A'";
const draftFile = (text) => `title: ${DRAFT}\ndraft.of: A\ndraft.title: A\n\n${text}`;

/** An engine that, as TiddlyWiki asks of all, ignores its note while it has the keyboard. It has no other way in. */
class StubbornEngine {
  constructor({ widget, value, parentNode }) {
    this.domNode = Object.assign(widget.document.createElement('div'), { tabIndex: 0, textContent: value });
    widget.domNodes.push(parentNode.appendChild(this.domNode));
  }
  getText = () => this.domNode.textContent;
  fixHeight() {}
}

/** A view with a draft of three paragraphs, in a page that a test draws its editors into. */
async function openDraft() {
  const { worker, runner, folder } = openWiki({ 'tiddlers/draft.tid': draftFile('one\n\ntwo\n\nthree') });
  const newWindow = () => {
    const { window } = new JSDOM();
    onTestFinished(() => window.close());
    return window;
  };
  const { document } = newWindow();
  const view = await openView(runner, 'one', {
    prepare($tw) {
      const { editTextWidgetFactory } = $tw.modules.execute('$:/core/modules/editor/factory.js');
      // As a plugin's subclass does, it inherits all that it has.
      $tw.rootWidget.widgetClasses.stubborn = class extends editTextWidgetFactory(StubbornEngine, StubbornEngine) {};
      $tw.pageContainer = document.body;
    },
  });
  const { wiki } = view;
  const draw = (widgetName, page = document) => {
    const parsed = wiki.parseText('text/vnd.tiddlywiki', `<$${widgetName} tiddler="${DRAFT}"/>`, {
      parseAsInline: true,
    });
    const root = wiki.makeWidget(parsed, { document: page });
    root.render(page.body, null);
    const [editor] = root.children;
    editor.engine.domNode.focus();
    return editor;
  };
  const changeOutside = async (text) => {
    await view.sync.flush();
    putFile(join(folder, 'tiddlers/draft.tid'), draftFile(text));
    await expect.poll(() => wiki.getTiddlerText(DRAFT)).toBe(text);
  };
  const stored = async (title = DRAFT) => view.sync.flush().then(async () => (await worker.notes.get(title))?.text);
  return { ...view, document, newWindow, draw, changeOutside, stored };
}

function typeInto(box, text) {
  box.setRangeText(text, box.selectionStart, box.selectionEnd, 'end');
  box.dispatchEvent(new box.ownerDocument.defaultView.Event('input'));
}

describe('an outside change to a draft outlasts the next keys', () => {
  test('in a text box in the page and one in a window of its own, and their carets stay', async () => {
    const { draw, newWindow, changeOutside, stored } = await openDraft();
    const boxes = [draw('edit-text'), draw('edit-text', newWindow().document)].map(({ engine }) => engine.domNode);
    boxes[0].setSelectionRange(8, 8);
    boxes[1].setSelectionRange(3, 3);
    await changeOutside('zero one\n\ntwo\n\nthree four');
    typeInto(boxes[0], '!');
    typeInto(boxes[1], '?');
    expect(await stored()).toBe('zero one?\n\ntwo!\n\nthree four');
  });

  test('in an engine that cannot be given a text', async () => {
    const { draw, changeOutside, stored } = await openDraft();
    const editor = draw('stubborn');
    const type = (key) => editor.saveChanges((editor.engine.domNode.textContent += key));
    await changeOutside('one theirs\n\ntwo\n\nthree');
    type('!');
    await changeOutside('one theirs\n\ntwo too\n\nthree!');
    type('?');
    type('.');
    expect(await stored()).toBe('one theirs\n\ntwo too\n\nthree!?.');
  });

  test('in an editor that only writes to the wiki, and a clash is kept as a conflict', async () => {
    const { document, wiki, changeOutside, stored } = await openDraft();
    document.body.innerHTML = '<div tabindex="0" contenteditable></div>';
    document.body.firstChild.focus();
    await changeOutside('one theirs\n\ntwo\n\nthree');
    wiki.setText(DRAFT, 'text', undefined, 'one\n\ntwo\n\nthree!');
    expect(await stored()).toBe('one theirs\n\ntwo\n\nthree!');
    await changeOutside('one theirs\n\nFriday\n\nthree!');
    wiki.setText(DRAFT, 'text', undefined, 'one\n\ntwos\n\nthree!');
    expect(await stored()).toBe('one theirs\n\ntwos\n\nthree!');
    expect(await stored(`${DRAFT} (conflict 1)`)).toContain('Friday');
  });

  test('in a plugin’s own text box', async () => {
    const { document, changeOutside } = await openDraft();
    const box = document.body.appendChild(
      Object.assign(document.createElement('textarea'), { value: 'one\n\ntwo\n\nthree' }),
    );
    box.focus();
    box.setSelectionRange(5, 8);
    await changeOutside('one theirs\n\ntwo\n\nthree');
    expect([box.value, box.value.slice(box.selectionStart, box.selectionEnd)]).toEqual([
      'one theirs\n\ntwo\n\nthree',
      'two',
    ]);
  });
});

test('an editor that has shown the outside change can delete it', async () => {
  const { document, wiki, draw, changeOutside, stored } = await openDraft();
  const box = draw('edit-text').engine.domNode;
  const stranger = document.body.appendChild(Object.assign(document.createElement('div'), { tabIndex: 0 }));
  stranger.focus();
  await changeOutside('one theirs\n\ntwo\n\nthree');
  box.setSelectionRange(3, 10);
  typeInto(box, '');
  expect(await stored()).toBe('one\n\ntwo\n\nthree');

  await changeOutside('one again\n\ntwo\n\nthree');
  wiki.setText(DRAFT, 'text', undefined, 'one agai\n\ntwo\n\nthree');
  wiki.setText(DRAFT, 'text', undefined, 'one\n\ntwo\n\nthree');
  expect(await stored()).toBe('one\n\ntwo\n\nthree');
});

test.each([
  ['one two three', 3],
  ['zero one two', 8],
  ['zero, one two, three', 9],
])('the caret after “one” in “one two” keeps its place in “%s”', (after, place) => {
  expect(movedCaret('one two', after, 3)).toBe(place);
});
