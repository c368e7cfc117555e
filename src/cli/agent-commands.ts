import type { Command } from 'commander';
import { placesFor } from './terminal.ts';

const ASK_HELP = `
ROCKPOOL_AI_BASE_URL, ROCKPOOL_AI_MODEL and ROCKPOOL_AI_KEY name an OpenAI-compatible
provider, and ROCKPOOL_AI_CONTEXT the size of its context in tokens. Without them, the
app's default model is used, and if the system encrypted its key, the desktop app must be
running. The turn shows on the app's Agent page, where it can be undone.`;

export function addAgentCommands(program: Command): void {
  program
    .command('ask')
    .description('run one turn of the agent on a wiki, and print its answer')
    .argument('<folder>', 'a wiki folder')
    .argument('<prompt>', 'what to ask')
    .option('--yes', 'allow the calls that would ask; deny rules still hold')
    .addHelpText('after', ASK_HELP)
    .action(async (folder: string, prompt: string, { yes = false }: { yes?: boolean }, command: Command) => {
      if (prompt.trim() === '') command.error('error: the prompt is empty');
      await (await import('./agent-ask.ts')).ask(placesFor(command), folder, prompt, yes);
    });

  program
    .command('mcp')
    .description('offer a wiki’s tools to an MCP client, on standard input and output')
    .argument('<folder>', 'a wiki folder')
    .option('--read-only', 'offer only the tools that read')
    .action(async (folder: string, { readOnly = false }: { readOnly?: boolean }, command: Command) =>
      (await import('./agent-mcp.ts')).serveMcp(placesFor(command), folder, readOnly),
    );
}
