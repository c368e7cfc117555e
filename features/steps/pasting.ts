import { Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { eventually } from '../support/driver.ts';
import { noteFrame, type World } from '../support/world.ts';

const numbers = (list: string): number[] => list.split(' ').map(Number);

/** Pastes pictures of noise, which no format can shrink, under the name that the browser gives them all. */
async function pasteInto(target: Element, widths: number[]): Promise<void> {
  const clipboardData = new DataTransfer();
  for (const width of widths) {
    const pixels = new ImageData(width, width);
    for (let index = 0; index < pixels.data.length; index++) pixels.data[index] = Math.random() * 256;
    const canvas = new OffscreenCanvas(width, width);
    canvas.getContext('2d')?.putImageData(pixels, 0, 0);
    clipboardData.items.add(new File([await canvas.convertToBlob()], 'image.png', { type: 'image/png' }));
  }
  target.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
}

When('I paste pictures {string} pixels wide into the draft, and import them', async function (this: World, list) {
  const view = await this.app.view();
  const editor = view.frameLocator('iframe.tc-edit-texteditor-body').locator('textarea');
  await editor.evaluate(pasteInto, numbers(list));
  const listing = view.locator('.tc-editor-import');
  await listing
    .locator('tbody input[type=checkbox]')
    .nth(numbers(list).length - 1)
    .waitFor();
  await listing.getByRole('button', { name: 'Import', exact: true }).click();
  await listing.waitFor({ state: 'detached' });
});

Then('the note {string} shows pictures {string} pixels wide', function (this: World, title, list) {
  return eventually(async () => {
    const pictures = (await noteFrame(this, title)).locator('.tc-tiddler-body img');
    const widths = await pictures.evaluateAll((all: HTMLImageElement[]) => all.map(({ naturalWidth }) => naturalWidth));
    assert.deepEqual(widths, numbers(list));
  });
});
