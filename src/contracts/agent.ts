import { z } from 'zod';
import { MESSAGE_CHARACTERS } from '../domain/agent/catalogue.ts';
import { takes } from '../ipc/contract.ts';
import {
  answerSchema,
  choicesSchema,
  draftSchema,
  type Alarm,
  type ConversationInfo,
  type ConversationUpdate,
} from './agent-messages.ts';
import {
  agentOptionsSchema,
  definitionSchema,
  mcpServerSchema,
  providerSchema,
  type AgentSettingsState,
  type ModelSettings,
} from './agent-settings.ts';
import type { NoteEdit } from './agent-worker.ts';
import { idSchema as id } from './workspaces.ts';

/** Null keeps the secret that is stored, and an empty one forgets it. */
const secret = z.string().max(100_000).nullable();

/** What to paste into an MCP client, for it to use a wiki. */
export interface McpSetup {
  json: string;
  /** For a POSIX shell. Null on Windows, where no quoting holds in every shell. */
  line: string | null;
}

/** What the windows can ask of the agent. */
export const agentContracts = {
  agentSettings: {
    state$: takes().gives<AgentSettingsState>(),
    set: takes(agentOptionsSchema.partial()).gives<void>(),
    saveProvider: takes(providerSchema, secret).gives<void>(),
    saveMcpServer: takes(mcpServerSchema, secret).gives<void>(),
    saveDefinition: takes(definitionSchema).gives<void>(),
    remove: takes(z.enum(['providers', 'mcpServers', 'definitions']), id).gives<void>(),
    /** Takes a wiki's name and folder. */
    mcpSetup: takes(z.string(), z.string()).gives<McpSetup>(),
  },
  /** These try out settings that need not be saved yet. */
  agentTrials: {
    listModels: takes(providerSchema, secret).gives<ModelSettings[]>(),
    /** Has the provider's first model write a word. */
    testProvider: takes(providerSchema, secret).gives<void>(),
    /** Gives the names of the server's tools. */
    testMcpServer: takes(mcpServerSchema, secret).gives<string[]>(),
    previewPrompt: takes(definitionSchema, id).gives<string>(),
  },
  conversations: {
    /** Those whose title or messages hold the words, the latest first. */
    list$: takes(z.string().max(1000)).gives<ConversationInfo[]>(),
    updates$: takes(id).gives<ConversationUpdate>(),
    /** Starts a conversation about a workspace, and gives its id. */
    start: takes(id, choicesSchema, draftSchema).gives<string>(),
    send: takes(id, draftSchema).gives<void>(),
    /** Replaces a message of the user's and all that followed it. */
    edit: takes(id, id, z.string().trim().min(1).max(MESSAGE_CHARACTERS)).gives<void>(),
    /** Asks again for the last reply, or goes on after a failure. No tool is run twice. */
    retry: takes(id).gives<void>(),
    stop: takes(id).gives<void>(),
    answer: takes(id, id, answerSchema).gives<void>(),
    change: takes(id, choicesSchema.extend({ title: z.string().trim().min(1).max(200) }).partial()).gives<void>(),
    remove: takes(id).gives<void>(),
    edits: takes(id, id).gives<NoteEdit[]>(),
    undo: takes(id, id).gives<void>(),
    renderWikitext: takes(id, z.string().max(MESSAGE_CHARACTERS)).gives<string>(),
    /** Titles in a workspace, for attaching. */
    findNotes: takes(id, z.string().max(1000)).gives<string[]>(),
  },
  alarms: {
    list$: takes().gives<Alarm[]>(),
    cancel: takes(id).gives<void>(),
  },
};
export type AgentContracts = typeof agentContracts;
