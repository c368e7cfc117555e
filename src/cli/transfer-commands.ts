import { InvalidArgumentError, type Command } from 'commander';
import { resolve } from 'node:path';
import type { PublishReport } from '../contracts/transfer.ts';
import { RockpoolError } from '../domain/errors.ts';
import { parseBaseUrl } from '../domain/transfer.ts';
import { buildTargets, exportWiki, importWiki, listTargets, publishSite } from '../services/transfer/jobs.ts';
import { print } from './terminal.ts';
import {
  ask,
  clearProgress,
  counted,
  describeReport,
  hasTerminal,
  inTerminal,
  readPassword,
  sourceAt,
} from './transfer-terminal.ts';

type Switches<Name extends string> = Partial<Record<Name, boolean>>;

function notEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

function webAddress(text: string): string {
  if (!parseBaseUrl(text)) throw new InvalidArgumentError('Give a web address such as https://example.org/notes/.');
  return text;
}

function addImport(program: Command): void {
  program
    .command('import')
    .description('make a wiki folder from a single-file wiki, tiddler JSON or a folder of Markdown')
    .argument('<source>', 'an .html or .json file, or a folder such as an Obsidian vault', notEmpty)
    .argument('<new-folder>', 'the wiki folder to make', notEmpty)
    .option('--password-stdin', 'read the password of an encrypted wiki from standard input')
    .action(async (source: string, folder: string, flags: Switches<'passwordStdin'>, command: Command) => {
      const password = flags.passwordStdin ? await readPassword() : undefined;
      const options = { source: resolve(source), folder: resolve(folder), password };
      const result = await inTerminal(command, (context) => importWiki(context, options));
      print(`Imported ${counted(result.notes, 'note')} into ${result.folder}`);
    });
}

function addExport(program: Command): void {
  type Flags = Switches<'compress' | 'passwordStdin' | 'externalCore' | 'externalImages' | 'subWikis'>;
  program
    .command('export')
    .description('write a wiki as one HTML file that opens and saves by itself')
    .argument('<folder>', 'a wiki folder')
    .argument('<file>', 'the .html file to write or replace')
    .option('--compress', 'make the file self-extracting')
    .option('--password-stdin', 'encrypt the notes with a password read from standard input')
    .option('--external-core', 'put TiddlyWiki’s core in a script beside the file, which other wikis can share')
    .option('--external-images', 'put the images in a folder beside the file')
    .option('--sub-wikis', 'include the notes of sub-wikis')
    .action(async (folder: string, file: string, flags: Flags, command: Command) => {
      const { compress = false, externalCore = false, externalImages = false, subWikis = false } = flags;
      const password = flags.passwordStdin ? await readPassword() : undefined;
      const options = {
        file: resolve(file),
        replace: true,
        compress,
        password,
        externalCore,
        externalImages,
        subWikis,
      };
      const result = await inTerminal(command, (context) => exportWiki(context, sourceAt(context, folder), options));
      print(`Exported ${counted(result.notes, 'note')} to ${result.file} (${counted(result.bytes, 'byte')})`);
      for (const path of result.companions) print(`Keep beside it: ${path}`);
    });
}

function addPublish(program: Command): void {
  type Flags = { filter: string; baseUrl?: string } & Switches<'interactive' | 'dryRun' | 'yes'>;
  program
    .command('publish')
    .description('write the notes that a filter selects as a static site for people and language models')
    .argument('<folder>', 'a wiki folder')
    .argument('<out>', 'a new or empty folder, or one that was published to before', notEmpty)
    .requiredOption('--filter <filter>', 'the notes to publish, such as "[tag[Public]]"', notEmpty)
    .option('--base-url <url>', 'the address under which the site will be served', webAddress)
    .option('--interactive', 'add an interactive wiki of the same notes')
    .option('--dry-run', 'print the report of what would be public, and write nothing')
    .option('--yes', 'at a terminal, do not ask when the report has something to check')
    .action(async (folder: string, out: string, flags: Flags, command: Command) => {
      const { filter, baseUrl, interactive = false, dryRun, yes } = flags;
      const review = async (report: PublishReport): Promise<boolean> => {
        clearProgress();
        (dryRun ? process.stdout : process.stderr).write(`${describeReport(report)}\n`);
        if (dryRun) return false;
        if (yes || !hasTerminal() || report.findings.length + report.transcluded.length === 0) return true;
        if (/^y(es)?$/i.test((await ask('Publish? [y/N] ')).trim())) return true;
        throw new RockpoolError('cancelled');
      };
      const options = { folder: resolve(out), filter, baseUrl, interactive };
      const result = await inTerminal(command, (context) =>
        publishSite(context, sourceAt(context, folder), options, review),
      );
      if (!result) return;
      const files = `${counted(result.written, 'file')} written, ${result.unchanged} unchanged, ${result.removed} removed`;
      print(`Published ${counted(result.notes, 'note')} to ${result.folder} (${files})`);
    });
}

function addBuild(program: Command): void {
  program
    .command('build')
    .description('run build targets of tiddlywiki.info on a throwaway copy of the wiki')
    .argument('<folder>', 'a wiki folder')
    .argument('[target...]', 'the targets to run, in this order (default: all)')
    .option('--output <folder>', 'where the files go (default: the wiki’s output folder)', notEmpty)
    .option('--list', 'print the names of the targets, and run nothing')
    .action(async (folder: string, targets: string[], flags: { output?: string; list?: boolean }, command: Command) => {
      const known = listTargets(folder);
      if (flags.list) return known.forEach(({ name }) => print(name));
      const answers: Record<string, string> = {};
      const chosen = known.filter(({ name }) => targets.length === 0 || targets.includes(name));
      for (const { id, prompt, default: preset } of hasTerminal() ? chosen.flatMap(({ prompts }) => prompts) : []) {
        answers[id] ??= (await ask(`${prompt.trim()} ${preset && `[${preset}] `}`)) || preset;
      }
      const options = { targets, answers, output: flags.output && resolve(flags.output) };
      const result = await inTerminal(command, (context) =>
        buildTargets(context, sourceAt(context, folder), options, process.cwd()),
      );
      print(`Built ${result.targets.join(', ')} in ${result.folder}`);
    });
}

export function addTransferCommands(program: Command): void {
  for (const add of [addImport, addExport, addPublish, addBuild]) add(program);
}
