// Runs the contenders in turns, in Electron. docs/performance.md says what each figure means.
import { execFileSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { measureActions } from './act.ts';
import { ACTIONS } from './actions.ts';
import { privateDesktop } from './app.ts';
import { CONTENDERS, prepareContender } from './contenders.ts';
import { measureIdle, measureInUse } from './in-use.ts';
import { ALL_PARTS, readOptions } from './options.ts';
import { benchPublish } from './publish.ts';
import { report } from './report.ts';
import { Results } from './results.ts';
import { measureStarts } from './starts.ts';
import { isWikiName, labelOf, prepareWiki } from './wikis.ts';

const options = readOptions();
const parts = options.only ?? ALL_PARTS;
const isAbsolute = (part: string): boolean => ['idle', 'publish', 'markup'].includes(part);
const contenders = (parts.every(isAbsolute) ? (['rockpool'] as const) : (options.contenders ?? CONTENDERS))
  .filter((name) => name !== 'stock' || !options.withoutStock)
  .map((name) => prepareContender(name, options.baseline));
const builds = contenders.filter(({ build }) => build);
const results = new Results();

async function measureOnce(part: string): Promise<void> {
  if (part === 'in-use') {
    for (const build of builds)
      results.add(part, build.name, await measureInUse(build, await prepareWiki(options.wiki)));
  } else if (part === 'actions') {
    const desktop = await privateDesktop();
    if (!desktop) return console.error('The actions are left out: they need the private desktop, which is for Linux.');
    const setup = { desktop, actions: options.actions ?? ACTIONS, limitMs: options.limit * 1000 };
    for (const build of builds) await measureActions(results, build, await prepareWiki(options.wiki), setup);
  } else if (part === 'idle') {
    results.add(part, 'rockpool', await measureIdle(prepareContender('rockpool', options.baseline)));
  } else if (part === 'publish') {
    const { rockpoolMs, stockMs } = await benchPublish();
    results.add(part, 'rockpool', { publish: rockpoolMs });
    results.add(part, 'stock', { publish: stockMs });
  } else {
    const { benchMarkup } = await import('./markup.ts');
    for (const { bytes, ms } of benchMarkup()) results.add(`${Math.round(bytes / 1000)} kB`, 'rockpool', { parse: ms });
  }
}

// So that the desktop and the apps end too.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

for (const part of parts) {
  try {
    if (isWikiName(part)) {
      const wiki = await prepareWiki(part);
      await measureStarts(results, contenders, wiki, {
        runs: options.runs ?? 3,
        firstOpens: options.firstOpen || (!options.only && !wiki.isInGit) ? options.runs || 3 : 0,
        lingerMs: options.linger * 1000,
        waitsForIdle: options.until === 'idle',
      });
    } else for (let run = 0; run < (options.runs ?? 1); run++) await measureOnce(part);
  } catch (error) {
    // What has been measured is still worth its table.
    console.error(`The part ${part} failed:`, error);
    process.exitCode = 1;
    break;
  }
}

const electron = execFileSync(process.env.ROCKPOOL_ELECTRON as string, ['-p', 'process.versions.electron'], {
  env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  encoding: 'utf8',
});
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
const inUse = parts.some((part) => part === 'in-use' || part === 'actions')
  ? ` Filters, edits and actions are at ${labelOf(options.wiki)}, and an action is given up once it has frozen the page for ${options.limit} s.`
  : '';
console.log(`${machine}, Electron ${electron.trim()}.${inUse}\n\n${report(results, options.baseline)}`);
process.exit();
