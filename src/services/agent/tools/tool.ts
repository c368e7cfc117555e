import { z } from 'zod';
import type { NoteEdit } from '../../../contracts/agent-worker.ts';
import { refusal } from '../../../domain/agent/refusal.ts';

/** A call whose arguments are valid, ready to be judged and run. Making it has changed nothing. */
export interface PreparedCall {
  /** What approval patterns are matched against. */
  subjects: string[];
  /** What a write would do. */
  edits?: NoteEdit[];
  /** Gives the result, and throws if it failed. It ends soon after the signal is aborted. */
  run(signal: AbortSignal): Promise<string>;
}

export interface Tool<Context> {
  name: string;
  description: string;
  inputSchema: { type: 'object' } & Record<string, unknown>;
  /** Such calls run one after another, in the order they were made, so that each sees what the last one did. */
  isSerial?: boolean;
  /** It waits for the user, so it has no time limit. */
  isUntimed?: boolean;
  prepare(input: Record<string, unknown>, context: Context, signal: AbortSignal): Promise<PreparedCall>;
}

interface ToolSpec<Schema extends z.ZodType, Context> extends Omit<Tool<Context>, 'inputSchema' | 'prepare'> {
  schema: Schema;
  prepare: (input: z.output<Schema>, context: Context, signal: AbortSignal) => PreparedCall | Promise<PreparedCall>;
}

export function defineTool<Schema extends z.ZodType, Context>(spec: ToolSpec<Schema, Context>): Tool<Context> {
  const { schema, prepare, ...tool } = spec;
  const { $schema: _dialect, ...inputSchema } = z.toJSONSchema(schema, { io: 'input' });
  return {
    ...tool,
    inputSchema: { ...inputSchema, type: 'object' },
    prepare: async (input, context, signal) => {
      // Many models write null for an argument that they leave out.
      const parsed = schema.safeParse(Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null)));
      if (!parsed.success) throw refusal(`The arguments are not valid:\n${z.prettifyError(parsed.error)}`);
      return prepare(parsed.data, context, signal);
    },
  };
}
