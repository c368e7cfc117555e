import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError } from '@modelcontextprotocol/sdk/types.js';
import type { AgentSettings } from '../../../contracts/agent-settings.ts';
import { ruleFor } from '../../../domain/agent/rules.ts';
import { VERSION } from '../../manifest.ts';
import type { Conversation } from '../loop/conversation.ts';
import { newConversation } from '../loop/turn-runner.ts';
import { startJournal } from '../loop/journal.ts';
import { scopeOf } from '../loop/rights.ts';
import type { ConversationStore } from '../store/conversation-store.ts';
import { performCall, type Outcome } from '../tools/perform-call.ts';
import { WIKI_READERS, wikiWrite, type Journal } from '../tools/wiki-tools.ts';
import { untilAborted } from '../until-aborted.ts';
import type { CommandWiki } from './beside-the-app.ts';

const CONFIRM_MS = 600_000;
const NEEDS_A_PERSON = 'This note could run as code, so a person must approve it, and this client cannot ask.';

export interface McpServerParts {
  wiki: CommandWiki;
  /** Read for each call, so that a rule made in the app holds at once. */
  settings(): AgentSettings;
  store(): ConversationStore;
  /** Aborted once the client can send no more answers. */
  hungUp: AbortSignal;
}

/** The wiki tools for any MCP client. Approving calls is the client's business, except for writing code. */
export function createMcpServer(parts: McpServerParts): { server: Server; idle(): Promise<unknown> } {
  const { wiki } = parts;
  const server = new Server({ name: 'rockpool', version: VERSION }, { capabilities: { tools: {} } });
  const tools = wiki.isReadOnly ? WIKI_READERS : [...WIKI_READERS, wikiWrite];
  const underWay = new Set<Promise<Outcome>>();
  let lastWrite: Promise<unknown> = Promise.resolve();
  let session: Conversation | undefined;

  /** The session's writes show in the app as a conversation, where each can be reviewed and undone. */
  const journal: Journal = {
    record: (edits) => {
      const store = parts.store();
      const title = server.getClientVersion()?.name.slice(0, 80) || 'MCP';
      const start = { title, folder: wiki.folder, definitionId: 'general', handlerId: null, model: null };
      session ??= newConversation({ ...start, origin: 'mcp' });
      store.saveInfo({ ...(store.info(session.info.id) ?? session.info), updatedAt: Date.now() });
      return startJournal(store, session).record(edits);
    },
  };

  const confirm = async (input: string, signal: AbortSignal): Promise<string | undefined> => {
    if (!server.getClientCapabilities()?.elicitation?.form) return NEEDS_A_PERSON;
    const message = `Allow this write to “${wiki.name}”? It could run as code.\n${input}`;
    const requestedSchema = { type: 'object' as const, properties: {} };
    const asking = server.elicitInput({ message, requestedSchema }, { signal, timeout: CONFIRM_MS });
    const { action } = await untilAborted(asking, parts.hungUp);
    return action === 'accept' ? undefined : '';
  };

  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: tools.map((tool) => {
      const { name, description, inputSchema } = tool;
      return {
        name,
        description,
        inputSchema,
        annotations: { readOnlyHint: tool !== wikiWrite, openWorldHint: false },
      };
    }),
  }));

  server.setRequestHandler(CallToolRequestSchema, async ({ params }, { signal }) => {
    const tool = tools.find(({ name }) => name === params.name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `There is no tool named ${params.name}.`);
    const input = JSON.stringify(params.arguments ?? {});
    const call = async (): Promise<Outcome> => {
      const settings = parts.settings();
      const context = { wiki: wiki.services, scope: scopeOf(settings, wiki.folder), journal };
      const rule = { ...ruleFor(tool.name, settings.rules), mode: 'auto' as const };
      return performCall(tool, input, context, { rule, signal, approve: () => confirm(input, signal) });
    };
    // A read that was sent after a write sees it.
    const outcome = lastWrite.then(call, call);
    if (tool.isSerial) lastWrite = outcome;
    underWay.add(outcome);
    const { state, text } = await outcome.finally(() => underWay.delete(outcome));
    return { content: [{ type: 'text', text }], isError: state !== 'done' };
  });
  return { server, idle: () => Promise.allSettled(underWay) };
}
