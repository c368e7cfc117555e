import { Then } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { describeViolation, violationsIn } from '../support/accessibility.ts';
import type { World } from '../support/world.ts';

async function checkScreen({ app: { page } }: World, name: string) {
  const violations = await violationsIn(page, name, async (scheme) => {
    const state = () => [getComputedStyle(document.documentElement).colorScheme, document.getAnimations().length];
    assert.deepEqual(await page.evaluate(state), [scheme, 0]);
  });
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  assert.deepEqual(serious.map(describeViolation), []);
  assert.ok(await page.evaluate(() => document.body.scrollWidth <= innerWidth), 'The page is wider than its window.');
}

Then('the {string} screen is accessible', function (this: World, name) {
  return checkScreen(this, name);
});

Then('every section of the preferences is accessible, named after {string}', async function (this: World, name) {
  const links = await this.app.page.getByRole('navigation').getByRole('button').all();
  assert.ok(links.length > 8);
  for (const [index, link] of links.entries()) {
    await link.click();
    await checkScreen(this, `${name}-preferences-${index}`);
  }
});
