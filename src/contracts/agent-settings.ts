import { z } from 'zod';
import { DEFAULT_SIZES, HANDLER_IDS, isPattern, RANGES } from '../domain/agent/catalogue.ts';
import type { Definition } from '../domain/agent/definitions.ts';

const id = z.string().min(1).max(200);
const name = z.string().trim().min(1).max(200);
const within = ([least, most]: readonly [number, number]): z.ZodNumber => z.number().min(least).max(most);
const whole = (range: readonly [number, number]): z.ZodNumber => within(range).int();
const mode = z.enum(['auto', 'confirm']);
const patterns = z.array(z.string().min(1).max(1000).refine(isPattern, 'not a regular expression'));
export const webAddressSchema = z.url({ protocol: /^https?$/ });

export const modelRefSchema = z.object({ providerId: id, modelId: id });

export const modelSchema = z.object({
  id,
  contextTokens: whole(RANGES.contextTokens).default(DEFAULT_SIZES.contextTokens),
  outputTokens: whole(RANGES.outputTokens).default(DEFAULT_SIZES.outputTokens),
  toolCalls: z.enum(['native', 'text']).default('native'),
});
export type ModelSettings = z.infer<typeof modelSchema>;

export const providerSchema = z.object({
  id,
  name,
  kind: z.enum(['openai-compatible', 'anthropic']),
  baseUrl: webAddressSchema,
  models: z.array(modelSchema),
});
export type Provider = z.infer<typeof providerSchema>;

export const mcpServerSchema = z.object({
  id,
  name,
  isEnabled: z.boolean(),
  transport: z.enum(['stdio', 'http', 'sse']),
  /** A command with its arguments, or an address. */
  target: z.string().trim().min(1).max(10_000),
});
export type McpServer = z.infer<typeof mcpServerSchema>;

export const definitionSchema: z.ZodType<Definition, Definition> = z.object({
  id,
  name,
  prompts: z.array(z.string().max(100_000)),
  model: modelRefSchema.nullable(),
  handlerId: z.enum(HANDLER_IDS),
  maxRounds: whole(RANGES.maxRounds),
  replyFormat: z.enum(['markdown', 'wikitext']),
  plugins: z.object({
    pinnedNotes: z.object({ filter: z.string().max(10_000) }),
    compaction: z.object({ strategy: z.enum(['summarise', 'drop']) }),
  }),
  tools: z.record(id, z.object({ mode: mode.nullable(), duration: whole(RANGES.duration).nullable() })),
});

const retrySchema = z.object({
  attempts: whole(RANGES.attempts),
  firstDelayMs: whole(RANGES.firstDelayMs),
  longestDelayMs: whole(RANGES.longestDelayMs),
  multiplier: within(RANGES.multiplier),
  /** How long a reply may be silent before it counts as broken. */
  timeoutSeconds: whole(RANGES.timeoutSeconds),
});
export type RetrySettings = z.infer<typeof retrySchema>;

/** The settings that a window changes directly. The lists have methods of their own, since they go with secrets. */
export const agentOptionsSchema = z.object({
  defaultModel: modelRefSchema.nullable(),
  embeddingModel: modelRefSchema.nullable(),
  retry: retrySchema,
  rules: z.record(
    id,
    z.object({ mode, allow: patterns, deny: patterns, timeoutSeconds: whole(RANGES.timeoutSeconds) }),
  ),
  /** Hosts that `web-fetch` may reach although they are private. */
  privateHosts: z.array(id),
  /** The folders of the wikis whose sub-wikis agents may see. */
  openSubWikis: z.array(z.string()),
});

export const agentSettingsSchema = agentOptionsSchema.extend({
  providers: z.array(providerSchema),
  mcpServers: z.array(mcpServerSchema),
  definitions: z.array(definitionSchema),
});
export type AgentSettings = z.infer<typeof agentSettingsSchema>;

export interface AgentSettingsState extends AgentSettings {
  /** The providers and MCP servers, by id, for which a secret is stored. */
  withSecret: string[];
}
