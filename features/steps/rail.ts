import { Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { eventually } from '../support/driver.ts';
import type { World } from '../support/world.ts';

const entry = ({ app }: World, name: string) =>
  app.main.locator('nav [data-entry]', { has: app.main.getByText(name, { exact: true }) });
const boxes = ({ app }: World) =>
  app.main
    .locator('nav [data-entry]')
    .evaluateAll((all) => all.map((one) => JSON.stringify(one.getBoundingClientRect())));
const HEIGHTS: Record<string, number> = { top: 0.15, middle: 0.5, bottom: 0.85 };

/** Also checks that the target shows the intent, and that nothing moves while the button is down. */
When(
  'I drag {string} to the {word} of {string}, which shows {string}',
  async function (this: World, dragged, part, target, intent) {
    const { main } = this.app;
    await entry(this, dragged).hover();
    const [box, before] = [await entry(this, target).boundingBox(), await boxes(this)];
    assert.ok(box);
    await main.mouse.down();
    await main.mouse.move(box.x + box.width / 2, box.y + box.height * HEIGHTS[part], { steps: 12 });
    await main.locator(`nav [data-intent=${intent}]`, { hasText: target }).waitFor();
    assert.equal(await main.locator('nav [data-intent]').count(), 1);
    assert.deepEqual(await boxes(this), before);
    await main.mouse.up();
  },
);

When('I open the menu of {string}', async function (this: World, name) {
  await this.app.click(entry(this, name), 'right');
});

When('I switch to {string}', async function (this: World, name) {
  await this.app.click(entry(this, name));
  await entry(this, name).and(this.app.main.locator('[aria-current]')).waitFor();
});

When('I press {string} on {string}', async function (this: World, keys, name) {
  await entry(this, name).press(keys);
});

Then('the rail shows {string}', function (this: World, expected) {
  const describe = (nav: Element) =>
    [...nav.querySelectorAll('[role=group], [data-entry]:not([role=group] *)')]
      .map((item) => {
        const [first, ...members] = (
          item.matches('[data-entry]') ? [item] : [...item.querySelectorAll('[data-entry]')]
        ).map((one) => one.getAttribute('title'));
        return item.matches('[data-entry]') ? first : `${first} (${members.join(' | ')})`;
      })
      .join(' | ');
  return eventually(async () => assert.equal(await this.app.main.locator('nav').evaluate(describe), expected));
});

Then('the icon of {string} is {string}', async function (this: World, name, icon) {
  await entry(this, name).getByText(icon).waitFor();
});
