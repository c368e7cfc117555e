import { AxeBuilder } from '@axe-core/playwright';
import { Then } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { eventually } from '../support/driver.ts';
import type { World } from '../support/world.ts';

/** Checks light and dark. With ROCKPOOL_SCREENSHOTS set to a folder, it also leaves a picture of each there. */
async function checkScreen({ app: { page } }: World, name: string) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await eventually(async () => {
      assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), colorScheme);
      assert.equal(await page.evaluate(() => document.getAnimations().length), 0);
    });
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .exclude('iframe')
      .options({ iframes: false })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    assert.deepEqual(
      serious.map(({ id, nodes }) => `${id}: ${nodes.map((node) => `${node.html} ${node.failureSummary}`).join('\n')}`),
      [],
    );
    assert.ok(await page.evaluate(() => document.body.scrollWidth <= innerWidth), 'The page is wider than its window.');
    const folder = process.env.ROCKPOOL_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) });
  }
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
