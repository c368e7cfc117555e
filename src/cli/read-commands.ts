import { Option, type Command } from 'commander';
import { renderMarkdown } from '../services/transfer/jobs.ts';
import { readWikiOnce } from '../services/wikis/read-once.ts';
import { placesFor, print, toStandardError } from './terminal.ts';
import { inTerminal, sourceAt } from './transfer-terminal.ts';

const FORMATS = ['html', 'markdown', 'text'] as const;

export function addReadCommands(program: Command): void {
  program
    .command('query')
    .description('print the titles that a TiddlyWiki filter selects, one a line')
    .argument('<folder>', 'a wiki folder')
    .argument('<filter>', 'a filter, such as "[tag[Journal]]"')
    .option('--json', 'print an array of the tiddlers, with every field as a string')
    .action((folder: string, filter: string, { json = false }: { json?: boolean }, command: Command) =>
      readWikiOnce(placesFor(command), folder, toStandardError, async ({ notes }) => {
        const found = await notes.query(filter, { withFields: json });
        const lines = json ? [JSON.stringify(found)] : found.map(({ title }) => title);
        if (lines.length > 0) print(lines.join('\n'));
      }),
    );

  program
    .command('render')
    .description('print the body of one note')
    .argument('<folder>', 'a wiki folder')
    .argument('<title>', 'the title of the note')
    .addOption(new Option('--format <format>', 'the form to print it in').choices(FORMATS).default('html'))
    .action((folder: string, title: string, { format }: { format: (typeof FORMATS)[number] }, command: Command) =>
      format === 'markdown'
        ? inTerminal(command, (context) => renderMarkdown(context, sourceAt(context, folder), title)).then(print)
        : readWikiOnce(placesFor(command), folder, toStandardError, async ({ notes }) =>
            print(await notes.render(title, format)),
          ),
    );
}
