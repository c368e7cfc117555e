import { dirname, join, resolve } from 'node:path';
import type { BuildOptions, BuildResult } from '../../../contracts/transfer.ts';
import type { JobSource } from '../../../contracts/transfer-worker.ts';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import { WIKITEXT } from '../../../domain/fields.ts';
import { isCommandName, mergeTargets, tokensOf, type Token } from '../../../domain/transfer-targets.ts';
import { readBuilds, WIKI_INFO } from '../../../storage/wiki-info.ts';
import type { Commander, TiddlyWiki } from '../../../tiddlywiki/types.ts';
import type { Pack } from '../../../wiki-files/kernel/plugin-packs.ts';
import { WITH_GLOBALS } from '../../../wiki-files/kernel/render-note.ts';
import type { OpenWiki } from '../../../wiki-worker/open-wiki.ts';
import type { Reporter } from '../reporter.ts';
import { openThrowaway } from '../throwaway-wiki.ts';

const SERVERS = ['--listen', '--server'];
/** Targets that name each other through computed tokens could otherwise go on for ever. */
const MOST_CALLS = 1000;

/** The usual `index` target renders a template of the tiddlyweb plugin. No sync adaptor is ever started. */
function syncPlugins({ wikis, running: { $tw } }: OpenWiki): Pack[] {
  const listed = wikis.flatMap(({ info }) => info.plugins);
  const notes = ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem']
    .filter((name) => listed.includes(name))
    .flatMap((name) => $tw.loadPluginFolder(join(dirname($tw.boot.bootPath), 'plugins', name)) ?? []);
  return [{ hash: '', bytes: new Uint8Array(), notes }];
}

/** Settles when the command has finished, with what it has to complain of, if anything. */
function execute($tw: TiddlyWiki, commander: Commander, name: string, values: string[]): Promise<unknown> {
  const command = name.startsWith('--') && Object.hasOwn($tw.commands, name.slice(2)) && $tw.commands[name.slice(2)];
  if (!command) return Promise.resolve('there is no such command');
  const { synchronous, namedParameterMode, mandatoryParameters } = command.info;
  const params = namedParameterMode ? commander.extractNamedParameters(values, mandatoryParameters) : values;
  if (typeof params === 'string') return Promise.resolve(params);
  return new Promise((finish, fail) => {
    Promise.resolve(new command.Command(params, commander, finish).execute()).then((fault) => {
      if (fault || synchronous) finish(fault);
    }, fail);
  }).catch((error: unknown) => reasonOf(error));
}

/** Runs TiddlyWiki's commands. Stock's own loop over them knows only strings, so this one takes its place. */
export async function runTargets(
  source: JobSource,
  options: BuildOptions,
  workingFolder: string,
  reporter: Reporter,
): Promise<BuildResult> {
  const targets = mergeTargets(readBuilds(source.folder));
  if (targets.size === 0) throw new RockpoolError('build-no-targets', { path: join(source.folder, WIKI_INFO) });
  const names = options.targets.length > 0 ? options.targets : [...targets.keys()];
  const plans = names.map((name) => ({ name, tokens: tokensOf(targets, name) }));

  const wiki = await openThrowaway(source, { subWikis: false, morePacks: syncPlugins }, reporter);
  const { $tw } = wiki;
  const valueOf = (token: Token): string => {
    if (typeof token === 'string') return token;
    if (token.type === 'prompt') return options.answers[token.id] ?? token.default;
    if (token.type === 'filter') return $tw.wiki.filterTiddlers(token.text)[0] ?? '';
    return $tw.wiki.renderText('text/plain', WIKITEXT, WITH_GLOBALS + token.text);
  };

  const commander = new $tw.Commander([], () => undefined, $tw.wiki, { output: process.stdout, error: process.stderr });
  if (options.output) commander.outputPath = options.output;
  let calls = 0;
  for (const [index, { name, tokens }] of plans.entries()) {
    // Commands such as --commands add to this list while it is being worked through.
    Object.assign(commander, { commandTokens: tokens, nextToken: 0 });
    while (commander.nextToken < tokens.length) {
      reporter.progress('building', index, plans.length);
      const start = commander.nextToken++;
      while (commander.nextToken < tokens.length && !isCommandName(tokens[commander.nextToken])) commander.nextToken++;
      // Worked out only now, so that they see what earlier commands did. A result is one value, whatever it looks like.
      const [command = '', ...values] = tokens.slice(start, commander.nextToken).map(valueOf);
      if (SERVERS.includes(command)) throw new RockpoolError('build-server', { name, command });
      if (command === '--build') {
        if (++calls > MOST_CALLS) throw new RockpoolError('build-cycle', { name, path: targets.get(name)?.path ?? '' });
        tokens.splice(commander.nextToken, 0, ...values.flatMap((other) => tokensOf(targets, other)));
      } else if (command === '--output' && values[0] !== undefined) {
        commander.outputPath = resolve(workingFolder, values[0]);
      } else {
        wiki.refuseOutput(commander.outputPath);
        if (command === '--savewikifolder') wiki.refuseOutput(resolve(values[0] ?? '', 'tiddlers'));
        const fault = await execute($tw, commander, command, values);
        if (fault) throw new RockpoolError('build-failed', { name, command, reason: reasonOf(fault) });
      }
    }
  }
  // What the commands printed must be out before the thread is ended.
  await new Promise((done) => process.stdout.write('', done));
  return { folder: commander.outputPath, targets: names };
}
