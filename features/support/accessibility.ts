import type { Result, RunOptions } from 'axe-core';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { eventually } from './driver.ts';

declare const axe: typeof import('axe-core');

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** The two schemes differ in colour alone, so the other rules need to run only once. */
const RULES: Record<'dark' | 'light', RunOptions> = {
  dark: { runOnly: { type: 'rule', values: ['color-contrast', 'link-in-text-block'] } },
  light: {},
};

/**
 * What axe finds wrong with a page in dark and in light, leaving out its frames. `settle` gets each scheme, and throws
 * until the page has taken it on. With ROCKPOOL_SCREENSHOTS set to a folder, a picture of each is left there.
 */
export async function violationsIn(
  page: Page,
  name: string,
  settle: (scheme: string) => Promise<void>,
): Promise<Result[]> {
  if (await page.evaluate(() => typeof axe === 'undefined')) await page.evaluate(AXE);
  const found: Result[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await eventually(() => settle(colorScheme));
    const options: RunOptions = { ...RULES[colorScheme], iframes: false, resultTypes: ['violations'] };
    found.push(
      ...(await page.evaluate(async (given) => (await axe.run({ exclude: ['iframe'] }, given)).violations, options)),
    );
    const folder = process.env.ROCKPOOL_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) });
  }
  return found;
}

export const describeViolation = ({ id, nodes }: Result): string =>
  `${id}: ${nodes.map((node) => `${node.html} ${node.failureSummary}`).join('\n')}`;
