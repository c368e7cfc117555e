// Runs Rockpool and stock TiddlyWiki in turn in one Chromium. docs/performance.md says what each figure means.
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { QUIET_CHROMIUM } from '../../src/testing/chromium-flags.ts';
import { EDITIONS } from '../../src/testing/command.ts';
import { connectWindow } from '../../src/testing/connect-window.ts';
import { open, startRockpool, startStock } from './contenders.ts';
import * as inUse from './in-use.ts';
import { HOME_TEXT, makeWiki } from './make-wiki.ts';
import { benchMarkup } from './markup.ts';
import { readMarks } from './probe.ts';
import { benchPublish } from './publish.ts';
import { percentile, Results } from './results.ts';

const { values } = parseArgs({
  options: {
    runs: { type: 'string', default: '3' },
    only: { type: 'string', default: '1000,tw5.com,10000,100000,idle,publish,markup' },
    'without-stock': { type: 'boolean', default: false },
    chromium: { type: 'string' },
  },
});
const QUERIES = { rockpool: 200, stock: 20 };
const root = join(tmpdir(), 'rockpool-bench');
const data = join(root, 'data');
const results = new Results();
const browser = await chromium.launch({ executablePath: values.chromium, args: QUIET_CHROMIUM });

/** Wikis are made once, and kept in the temporary folder. */
function wikiNamed(name: string): { folder: string; text: string; label: string; isGenerated: boolean } {
  const folder = join(root, name);
  const isGenerated = /^\d+$/.test(name);
  mkdirSync(root, { recursive: true });
  if (isGenerated) makeWiki(folder, Number(name));
  else if (!existsSync(folder)) cpSync(join(EDITIONS, name), folder, { recursive: true });
  const label = isGenerated ? Number(name).toLocaleString('en') : name;
  return { folder, label, isGenerated, text: isGenerated ? HOME_TEXT : 'Make Something of Your Notes' };
}

async function measureWiki(name: string): Promise<void> {
  const { folder, text, label, isGenerated } = wikiNamed(name);
  const row = (measure: string, unit = 'ms'): string => `${label}: ${measure} (${unit})`;

  rmSync(data, { recursive: true, force: true });
  const first = await open(browser, text, () => startRockpool(folder, data));
  results.add(row('first note, first open'), 'rockpool', await first.until('firstNote'));
  await first.until('complete');
  await inUse.searchTimes(first, 0);
  const firstPeak = first.peakMegabytes();
  await first.close();

  const again = await open(browser, text, () => startRockpool(folder, data));
  results.add(row('first note, reopening'), 'rockpool', await again.until('firstNote'));
  results.add(row('complete, reopening'), 'rockpool', await again.until('complete'));
  const searches = await inUse.searchTimes(again, isGenerated ? QUERIES.rockpool : 0);
  results.add(
    row('longest task after the first note'),
    'rockpool',
    (await again.frame.evaluate(readMarks)).longestTask,
  );
  if (isGenerated) {
    results.add(row('search, 95th percentile'), 'rockpool', percentile(searches, 0.95));
    results.add(row('first backlinks query'), 'rockpool', await inUse.backlinksTime(again));
    const { outside, save } = await inUse.editTimes(again, folder);
    results.add(row('outside edit to screen'), 'rockpool', ...outside);
    results.add(row('save to acknowledgement'), 'rockpool', ...save);
  }
  results.add(row('peak memory', 'MB'), 'rockpool', Math.max(firstPeak, again.peakMegabytes()));
  await again.close();

  for (const column of values['without-stock'] ? [] : (['stock', 'lazy'] as const)) {
    const stock = await open(browser, text, () => startStock(folder, column === 'lazy'));
    const firstNote = await stock.until('firstNote');
    results.add(row('first note, first open'), column, firstNote);
    results.add(row('first note, reopening'), column, firstNote);
    results.add(row('peak memory', 'MB'), column, stock.peakMegabytes());
    if (column === 'stock') results.add(row('complete, reopening'), column, firstNote);
    if (column === 'stock' && isGenerated) {
      results.add(
        row('search, 95th percentile'),
        column,
        percentile(await inUse.stockSearchTimes(stock, QUERIES.stock), 0.95),
      );
      results.add(row('first backlinks query'), column, await inUse.stockBacklinksTime(stock));
    }
    await stock.close();
  }
}

async function measureIdle(): Promise<void> {
  rmSync(data, { recursive: true, force: true });
  const { folder, text } = wikiNamed('1000');
  const rockpool = await open(browser, text, () => startRockpool(folder, data));
  const window = await connectWindow(rockpool.url);
  for (const name of ['10000', 'tw5.com']) {
    const { name: title } = await window.services.workspaces.addFolder(wikiNamed(name).folder);
    const page = rockpool.frame.page();
    await page.getByRole('button', { name: title, exact: true }).click();
    await page.frameLocator(`iframe[title="${title}"]`).locator('html[data-rockpool=complete]').waitFor();
  }
  window.close();
  results.add('Idle with three wikis open (% of a core)', 'rockpool', await inUse.idlePercent(rockpool));
  await rockpool.close();
}

for (const part of values.only.split(',')) {
  if (part === 'idle') await measureIdle();
  else if (part === 'publish') {
    const { rockpoolMs, stockMs } = await benchPublish(Number(values.runs));
    results.add('tw5.com: publish, against `--render` (ms)', 'rockpool', ...rockpoolMs);
    results.add('tw5.com: publish, against `--render` (ms)', 'stock', ...stockMs);
  } else if (part === 'markup') {
    for (const { bytes, ms } of benchMarkup())
      results.add(`Parse ${Math.round(bytes / 1000)} kB of custom markup (ms)`, 'rockpool', ms);
  } else for (let run = 0; run < Number(values.runs); run++) await measureWiki(part);
}
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `Medians of ${values.runs} runs. ${machine}, Node ${process.versions.node}, Chromium ${browser.version()}.\n`,
);
console.log(String(results));
await browser.close();
