// The names that settings, conversations and MCP clients hold on to. None of them ever changes.
export const WIKI_READ_TOOLS = [
  'wiki-search',
  'wiki-read',
  'wiki-backlinks',
  'wiki-toc',
  'wiki-recent',
  'wiki-list-tiddlers',
  'wiki-get-errors',
] as const;

export const TOOL_NAMES = [
  ...WIKI_READ_TOOLS,
  'wiki-write',
  'web-fetch',
  'zx-script',
  'spawn-agent',
  'ask-question',
  'alarm-clock',
  'summary',
] as const;

/** Stands for the tools of every MCP server, in rules and definitions. */
export const MCP_TOOLS = 'mcp';
export const HANDLER_IDS = ['tool-loop', 'single-reply'] as const;
export type HandlerId = (typeof HANDLER_IDS)[number];

export const PROVIDER_PRESETS = [
  { name: 'OpenAI', kind: 'openai-compatible', baseUrl: 'https://api.openai.com/v1' },
  { name: 'Anthropic', kind: 'anthropic', baseUrl: 'https://api.anthropic.com/v1' },
  { name: 'DeepSeek', kind: 'openai-compatible', baseUrl: 'https://api.deepseek.com/v1' },
  { name: 'OpenRouter', kind: 'openai-compatible', baseUrl: 'https://openrouter.ai/api/v1' },
  { name: 'Ollama', kind: 'openai-compatible', baseUrl: 'http://localhost:11434/v1' },
  { name: 'LM Studio', kind: 'openai-compatible', baseUrl: 'http://localhost:1234/v1' },
] as const;

/** For a model whose provider does not say. */
export const DEFAULT_SIZES = { contextTokens: 32_000, outputTokens: 4096 };

export const MESSAGE_CHARACTERS = 1_000_000;
export const IMAGE_LIMIT = { bytes: 5 * 1024 * 1024, label: '5 MB' };
export const IMAGE_TYPES = ['image/png', 'image/jpeg', 'image/gif', 'image/webp'] as const;
export const MOST_ATTACHMENTS = 10;

/** The lowest and highest value of each number in the settings. */
export const RANGES = {
  attempts: [1, 20],
  firstDelayMs: [1, 600_000],
  longestDelayMs: [1, 600_000],
  multiplier: [1, 10],
  timeoutSeconds: [1, 86_400],
  maxRounds: [1, 200],
  duration: [1, 1000],
  contextTokens: [1000, 100_000_000],
  outputTokens: [16, 1_000_000],
} as const;

export function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}
