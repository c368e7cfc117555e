import { InvalidArgumentError, type Command } from 'commander';
import { QUERY_LIMIT } from '../domain/limits.ts';
import { SearchThread } from '../services/search/search-thread.ts';
import { linkedWikiAt } from '../services/store/linked-sub-wikis.ts';
import { placesFor, print, toStandardError } from './terminal.ts';

function parseLimit(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError('The limit is a number from 1 to 999999.');
  return Number(text);
}

async function search(
  path: string,
  words: string[],
  options: { json?: boolean; limit: number },
  command: Command,
): Promise<void> {
  const query = words.join(' ');
  if (query.length > QUERY_LIMIT) command.error(`error: a query can be ${QUERY_LIMIT} characters at most`);
  const places = placesFor(command);
  const { folder, subWikis } = linkedWikiAt(places, path);
  const thread = new SearchThread(places, toStandardError.log);
  try {
    const hits = await thread.use(async ({ index }) => {
      for (const problem of await index.refresh({ folder, subWikis })) toStandardError.onProblem(problem);
      return index.find(folder, query, options.limit);
    });
    if (options.json) print(JSON.stringify(hits.map(({ title, snippet }) => ({ title, snippet }))));
    else for (const { title, snippet } of hits) print(`${title}\t${snippet}`);
  } finally {
    await thread.close();
  }
}

export function addSearchCommand(program: Command): void {
  program
    .command('search')
    .description('print the notes that best match some words: a title, a tab and a snippet on each line')
    .argument('<folder>', 'a wiki folder')
    .argument('<words...>', 'what to look for; quotes and operators are just text')
    .option('--json', 'print an array of {title, snippet}')
    .option('--limit <number>', 'the most hits to print', parseLimit, 50)
    .action(search);
}
