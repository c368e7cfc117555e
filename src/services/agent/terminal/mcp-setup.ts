import type { McpSetup } from '../../../contracts/agent.ts';
import { commandOf, type Installation } from '../../instance/installation.ts';

const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** Clients put a server's name into its tools' names, which take only these characters. */
const serverName = (wikiName: string): string =>
  ['rockpool', ...(wikiName.toLowerCase().match(/[a-z0-9]+/g) ?? [])].join('-').slice(0, 32);

/**
 * What an MCP client needs to start `rockpool mcp` on a wiki. A client passes on little of the environment, so every
 * path is absolute, and the data folder is always named: with another one, the user's deny rules would not hold.
 */
export function mcpSetupFor(
  installation: Installation,
  dataFolder: string,
  wiki: { name: string; folder: string },
): McpSetup {
  const { command, args: first, env } = commandOf(installation);
  const args = [...first, 'mcp', wiki.folder, `--data-dir=${dataFolder}`];
  const settings = env ? ['env', ...Object.entries(env).map((pair) => pair.join('='))] : [];
  return {
    json: JSON.stringify({ mcpServers: { [serverName(wiki.name)]: { command, args, env } } }, null, 2),
    line: installation.platform === 'win32' ? null : [...settings, command, ...args].map(quoted).join(' '),
  };
}
