import { Command, InvalidArgumentError, Option } from 'commander';
import { ACTIONS, type Action } from './actions.ts';
import { CONTENDERS, type Name } from './contenders.ts';
import { KEPT } from './kept.ts';
import { LARGE_WIKI } from './targets.ts';
import { isWikiName } from './wikis.ts';

const OTHER_PARTS = ['in-use', 'actions', 'idle', 'publish', 'markup'];
export const ALL_PARTS = ['1000', 'tw5.com', LARGE_WIKI, `${LARGE_WIKI}-git`, ...OTHER_PARTS];

interface Options {
  only?: string[];
  contenders?: Name[];
  withoutStock?: true;
  baseline: string;
  runs?: number;
  firstOpen?: true;
  until: 'ready' | 'idle';
  wiki: string;
  actions?: Action[];
  limit: number;
  linger: number;
}

const known =
  (isKnown: (item: string) => boolean) =>
  (item: string): string => {
    if (!isKnown(item)) throw new InvalidArgumentError(`There is no “${item}”.`);
    return item;
  };
const listOf = (isKnown: (item: string) => boolean) => (text: string) => text.split(',').map(known(isKnown));

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function actionsNamed(text: string): Action[] {
  const matching = (word: string): Action[] =>
    ACTIONS.filter(({ name }) => name.toLowerCase().includes(word.toLowerCase()));
  return [...new Set(listOf((word) => matching(word).length > 0)(text).flatMap(matching))];
}

export const readOptions = (): Options =>
  new Command('npm run bench --')
    .description(`Wikis, builds and data folders are kept in ${KEPT}.`)
    .option(
      '--only <parts>',
      `the starts of tw5.com, or of N notes as N, N-git or N-plugins; ${OTHER_PARTS.join(', ')} (default: ${ALL_PARTS.join()})`,
      listOf((part) => isWikiName(part) || OTHER_PARTS.includes(part)),
    )
    .option(
      '--contenders <names>',
      `some of ${CONTENDERS.join()}`,
      listOf((name) => CONTENDERS.includes(name as Name)),
    )
    .option('--without-stock', 'leave out stock')
    .option('--baseline <commit>', 'the build to measure against', '6d41656')
    .option('--runs <number>', 'how often to measure (default: 3 for reopening, and 1 for the rest)', count)
    .option('--first-open', 'also open each wiki with no cache, as a run of all parts does')
    .addOption(new Option('--until <mark>', 'where a start ends').choices(['ready', 'idle']).default('idle'))
    .option(
      '--wiki <name>',
      'the generated wiki for in-use and actions',
      known((name) => isWikiName(name) && /^\d/.test(name)),
      LARGE_WIKI,
    )
    .option('--actions <words>', 'only the actions whose names hold one of these', actionsNamed)
    .option('--limit <seconds>', 'how long an action may freeze the page', count, 8)
    .option('--linger <seconds>', 'how long to wait, once idle, before memory is read', count, 0)
    .parse()
    .opts<Options>();
