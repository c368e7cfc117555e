import { MCP_TOOLS, TOOL_NAMES, WIKI_READ_TOOLS, type HandlerId } from './catalogue.ts';
import type { ApprovalMode } from './rules.ts';

export interface ModelRef {
  providerId: string;
  modelId: string;
}

export interface ToolSettings {
  /** Null follows the preferences. */
  mode: ApprovalMode | null;
  /** For how many rounds a call and its result stay in the prompt. Null for as long as they fit. */
  duration: number | null;
}

/** What kind of agent a conversation is with. */
export interface Definition {
  id: string;
  name: string;
  prompts: string[];
  /** Null for the default model. */
  model: ModelRef | null;
  handlerId: HandlerId;
  maxRounds: number;
  replyFormat: 'markdown' | 'wikitext';
  plugins: {
    /** Puts the notes that a filter selects into every prompt. */
    pinnedNotes: { filter: string };
    /** What becomes of old rounds when the context fills. */
    compaction: { strategy: 'summarise' | 'drop' };
  };
  /** The tools that it has, by name. */
  tools: Record<string, ToolSettings>;
}

const having = (names: readonly string[]): Definition['tools'] =>
  Object.fromEntries(names.map((name) => [name, { mode: null, duration: name === 'web-fetch' ? 12 : null }]));

export const GENERAL: Definition = {
  id: 'general',
  name: 'General',
  prompts: [
    'You help the user with their TiddlyWiki, in which a note is called a tiddler. Look in the wiki before you ' +
      'answer a question about it, and name the notes that you relied on. Read a note before you change it, make the ' +
      'smallest edit that does the job, and keep to the markup that the note already has. Never say that something ' +
      'was done unless a tool reported it. Answer in the language of the user.',
  ],
  model: null,
  handlerId: 'tool-loop',
  maxRounds: 25,
  replyFormat: 'markdown',
  plugins: { pinnedNotes: { filter: '' }, compaction: { strategy: 'summarise' } },
  tools: having([...TOOL_NAMES, MCP_TOOLS]),
};

const PLANNER: Definition = {
  ...GENERAL,
  id: 'planner',
  name: 'Planner',
  prompts: [
    'You plan work on the user’s TiddlyWiki, and cannot change it. Study the notes that matter, ask about what is ' +
      'unclear, and answer with numbered steps that name each note to be changed and how. Answer in the language of ' +
      'the user.',
  ],
  tools: having([...WIKI_READ_TOOLS, 'spawn-agent', 'ask-question', 'summary']),
};

export const BUILT_IN_DEFINITIONS = [GENERAL, PLANNER];
export const isBuiltIn = (id: string): boolean => BUILT_IN_DEFINITIONS.some((definition) => definition.id === id);
