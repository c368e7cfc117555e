import { Given, When } from '@cucumber/cucumber';
import { putFile } from '../../src/testing/files.ts';
import { gitIn } from '../../src/testing/git-devices.ts';
import { pathOf, type World } from '../support/world.ts';

Given('only a file in {string} names that remote', function (this: World, name) {
  const folder = pathOf(this, name);
  putFile(
    pathOf(this, `${name}/tidgi.config.json`),
    JSON.stringify({ gitUrl: gitIn(folder, 'remote', 'get-url', 'origin') }),
  );
  gitIn(folder, 'remote', 'remove', 'origin');
});

When('I tick the code {string} and open its changes', async function (this: World, name) {
  const row = this.app.page.getByRole('group', { name });
  await row.getByRole('checkbox').check();
  await row.getByRole('button', { name: 'Details' }).click();
});

When('I open {string} in the report', async function (this: World, heading) {
  await this.app.page.locator('summary', { hasText: heading }).click();
});
