// The entry of the `rockpool` command.
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { causeOf, toErrorData, wordError } from '../domain/errors.ts';
import { addAppCommands } from './app-commands.ts';
import { addReadCommands } from './read-commands.ts';
import { addAgentCommands } from './agent-commands.ts';
import { addGitCommands } from './git-commands.ts';
import { addTransferCommands } from './transfer-commands.ts';
import { addSearchCommand } from './search-command.ts';
import { addTrustCommand } from './trust-command.ts';
import { tell } from './terminal.ts';

const FAILURE = 1;
const WRONG_CALL = 2;

// A package's launcher sets this. It would turn any Electron app that a command starts, such as an editor, into Node.
delete process.env.ELECTRON_RUN_AS_NODE;
// A reader such as `head` may leave before the end.
process.stdout.on('error', (error) => process.exit(causeOf(error) === 'EPIPE' ? 0 : FAILURE));
// Warnings that nobody reads are no reason to stop halfway through a write or a sync.
process.stderr.on('error', () => undefined);

const program = new Command('rockpool')
  .description(manifest.description)
  .version(manifest.version)
  .option('--data-dir <folder>', 'where Rockpool keeps its own data (default: the usual place on this system)')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help to see how to call it.')
  .exitOverride();
addAppCommands(program);
addReadCommands(program);
addSearchCommand(program);
addAgentCommands(program);
addGitCommands(program);
addTrustCommand(program);
addTransferCommands(program);

// Left to itself, Commander would take a package's runtime for the app, whose arguments begin one place earlier.
program.parseAsync(process.argv, { from: 'node' }).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    tell(wordError(toErrorData(error)));
    process.exitCode = FAILURE;
  }
});
