// Opens and closes workspaces, windows and conversations many times, and fails if the process keeps anything. Linux only.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { parseArgs } from 'node:util';
import { filter, firstValueFrom } from 'rxjs';
import { Driver, eventually, launchBrowser } from '../features/support/driver.ts';
import { startModelServer } from '../src/testing/agent-model.ts';
import { connectWindow } from '../src/testing/connect-window.ts';
import { putWiki } from '../src/testing/files.ts';

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '200' } } });
/** Caches and the allocator's pools fill in the first rounds, so counting starts after them. */
const WARM_UP = 10;
/** The count of objects is the sharp measure of memory. The heap also holds what V8 learns as it optimises. */
const SLACK: Partial<Usage> = { objects: 1.01, heapMb: 1.1, residentMb: 1.25 };
/**
 * On a signal, has the server print its number of live objects, and its heap's size without compiled code. Node keeps
 * the timings of up to 250 requests, and what finalizers hold is only freed by a second collection.
 */
const HEAP_PROBE = `process.on('SIGUSR2', () => {
  const v8 = process.getBuiltinModule('v8');
  const collect = () => gc({ type: 'major', flavor: 'last-resort' });
  performance.clearResourceTimings();
  collect();
  setTimeout(() => {
    collect();
    const code = v8.getHeapCodeStatistics();
    const bytes = process.memoryUsage().heapUsed - code.code_and_metadata_size - code.bytecode_and_metadata_size;
    console.log(JSON.stringify([v8.queryObjects(Object, { format: 'count' }), bytes]));
  }, 100);
})`;

type Usage = Record<'threads' | 'watchers' | 'files' | 'children' | 'objects' | 'heapMb' | 'residentMb', number>;

async function usageOf(server: ChildProcess): Promise<Usage> {
  server.kill('SIGUSR2');
  const [line] = (await once(server.stdout as Readable, 'data')) as [string];
  const [objects, heapBytes] = JSON.parse(line) as [number, number];
  const at = (...path: string[]): string => join('/proc', String(server.pid), ...path);
  const files = readdirSync(at('fd')).map((fd) => readlinkSync(at('fd', fd)));
  const tasks = readdirSync(at('task'));
  return {
    threads: tasks.length,
    watchers: files.filter((target) => target.includes('inotify')).length,
    files: files.filter((target) => !target.startsWith('socket:')).length,
    children: tasks.flatMap((task) =>
      readFileSync(at('task', task, 'children'), 'utf8')
        .split(' ')
        .filter(Boolean),
    ).length,
    objects,
    heapMb: Number((heapBytes / 2 ** 20).toFixed(1)),
    residentMb: Math.round(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(at('status'), 'utf8'))?.[1]) / 1024),
  };
}

const browser = await launchBrowser();
const driver = new Driver({ browser });
const model = await startModelServer();
try {
  await driver.start([putWiki(join(driver.root, 'Stays'))], {
    NODE_OPTIONS: `--expose-gc --import=data:text/javascript,${encodeURIComponent(HEAP_PROBE)}`,
  });
  const connection = await connectWindow(driver.served.url);
  const { workspaces, wikis, agentSettings, conversations } = connection.services;
  const models = [{ id: 'scripted', contextTokens: 100_000, outputTokens: 1000, toolCalls: 'native' as const }];
  await agentSettings.saveProvider(
    { id: 'p', name: 'Local', kind: 'openai-compatible', baseUrl: model.url, models },
    null,
  );
  const folder = putWiki(join(driver.root, 'Comes and goes'));

  const round = async (number: number): Promise<void> => {
    const { id } = await workspaces.addFolder(folder);
    const page = await driver.context.newPage();
    await page.goto(new URL(`?kind=extra&workspace=${id}`, driver.served.url).href);
    await driver.view(page);
    await wikis.capture(id, `Round ${number}`);
    model.script.push({ calls: [['wiki-search', { query: 'Round' }]] }, { text: 'Found.' });
    const choices = { definitionId: 'general', handlerId: null, model: null };
    const conversation = await conversations.start(id, choices, { text: 'Look', attachments: [] });
    await firstValueFrom(
      conversations
        .updates$(conversation)
        .pipe(filter(({ info }) => info.status === 'idle' && model.script.length === 0)),
    );
    await conversations.remove(conversation);
    await page.close();
    await workspaces.remove(id, { trashFolder: false });
  };

  const server = driver.served.child;
  for (let number = 0; number < WARM_UP; number++) await round(-number);
  const before = await eventually(() => usageOf(server));
  for (let number = 1; number <= Number(values.rounds); number++) await round(number);
  let after = before;
  await eventually(async () => {
    after = await usageOf(server);
    const grown = (Object.keys(before) as (keyof Usage)[]).filter(
      (name) => after[name] > before[name] * (SLACK[name] ?? 1),
    );
    if (grown.length > 0) throw new Error(`These did not return to where they were: ${grown.join(', ')}.`);
  }).finally(() => console.table({ before, after }));
  connection.close();
} finally {
  model.close();
  await driver.dispose();
  await browser.close();
}
