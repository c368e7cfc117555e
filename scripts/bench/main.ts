// Runs the contenders in turns, in Electron. docs/performance.md says what each figure means.
import { cpus, totalmem } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { CONTENDERS, prepareContender, type Name } from './contenders.ts';
import { KEPT } from './kept.ts';
import { report } from './report.ts';
import { Results } from './results.ts';
import { measureStarts } from './starts.ts';
import { isWikiName, prepareWiki } from './wikis.ts';

const PARTS = '1000,tw5.com,100000,100000-git';

const listOf =
  (isKnown: (item: string) => boolean) =>
  (text: string): string[] => {
    const unknown = text.split(',').find((item) => !isKnown(item));
    if (unknown !== undefined) throw new InvalidArgumentError(`There is no “${unknown}”.`);
    return text.split(',');
  };

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const options = new Command('npm run bench --')
  .description(`Wikis, builds and data folders are kept in ${KEPT}.`)
  .option('--only <parts>', `tw5.com, N, N-git or N-plugins for N notes (default: ${PARTS})`, listOf(isWikiName))
  .option(
    '--contenders <names>',
    `some of ${CONTENDERS.join()}`,
    listOf((name) => CONTENDERS.includes(name as Name)),
  )
  .option('--without-stock', 'leave out stock')
  .option('--baseline <commit>', 'the build to measure against', '6d41656')
  .option('--runs <number>', 'how often to reopen each wiki', count, 3)
  .option('--first-open', 'also open each wiki with no cache, as a run of all parts does')
  .addOption(new Option('--until <mark>', 'where a start ends').choices(['ready', 'idle']).default('idle'))
  .parse()
  .opts<{
    only?: string[];
    contenders?: Name[];
    withoutStock?: true;
    baseline: string;
    runs: number;
    firstOpen?: true;
    until: string;
  }>();

// So that the desktop and the apps end too.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const contenders = (options.contenders ?? CONTENDERS)
  .filter((name) => name !== 'stock' || !options.withoutStock)
  .map((name) => prepareContender(name, options.baseline));
const results = new Results();
for (const part of options.only ?? PARTS.split(',')) {
  const wiki = await prepareWiki(part);
  await measureStarts(results, contenders, wiki, {
    runs: options.runs,
    firstOpens: options.firstOpen || (!options.only && !wiki.isInGit) ? 1 : 0,
    waitsForIdle: options.until === 'idle',
  });
}
console.log(`${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB.\n`);
console.log(report(results, options.baseline));
process.exit();
