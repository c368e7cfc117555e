import JSON5 from 'json5';
import type { ToolMessage } from '../../../contracts/agent-messages.ts';
import { refusal } from '../../../domain/agent/refusal.ts';
import { judge, type ToolRule } from '../../../domain/agent/rules.ts';
import { touchesCode } from '../../../domain/agent/runs-as-code.ts';
import { cutText } from '../../../domain/agent/tokens.ts';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import type { Tool } from './tool.ts';

export const RESULT_CHARACTERS = 24_000;

export interface Outcome {
  state: 'done' | 'failed' | 'denied' | 'stopped';
  text: string;
}

export interface Supervisor {
  rule: ToolRule;
  signal: AbortSignal;
  /** Gives the reason for a denial, or undefined if the call may run. */
  approve(preview: ToolMessage['preview']): Promise<string | undefined>;
  onRunning?(): void;
}

export function parseArguments(input: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON5.parse(input.trim() || '{}');
  } catch (error) {
    throw refusal(`The arguments are not JSON (${reasonOf(error)}). Make the call again.`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw refusal('The arguments must be a JSON object.');
  return value as Record<string, unknown>;
}

/** Validates, judges and runs one call. It never throws: every way of ending is an outcome. */
export async function performCall<Context>(
  tool: Tool<Context>,
  input: string,
  context: Context,
  supervisor: Supervisor,
): Promise<Outcome> {
  const { rule, signal } = supervisor;
  let hasStarted = false;
  // The clock does not run while the user decides.
  const timed = async <T>(work: (limit: AbortSignal) => Promise<T>): Promise<T> => {
    signal.throwIfAborted();
    const clock = new AbortController();
    const expire = (): void => clock.abort(refusal(`It was stopped at its time limit of ${rule.timeoutSeconds} s.`));
    const timer = tool.isUntimed ? undefined : setTimeout(expire, rule.timeoutSeconds * 1000);
    try {
      return await work(AbortSignal.any([signal, clock.signal]));
    } catch (error) {
      const isExplained = error instanceof RockpoolError && error.code === 'agent-refused';
      throw clock.signal.aborted && !isExplained ? clock.signal.reason : error;
    } finally {
      clearTimeout(timer);
    }
  };
  try {
    const values = parseArguments(input);
    const call = await timed((limit) => tool.prepare(values, context, limit));
    const preview = call.edits && { edits: call.edits, isCode: call.edits.some(touchesCode) };
    const verdict = judge(rule, { subjects: call.subjects, json: JSON.stringify(values), isCode: preview?.isCode });
    if (verdict === 'deny') return { state: 'denied', text: 'Denied by a rule of the user’s. It did not run.' };
    const denial = verdict === 'ask' ? await supervisor.approve(preview) : undefined;
    if (denial !== undefined) return { state: 'denied', text: `Denied. It did not run. ${denial}`.trim() };
    hasStarted = true;
    supervisor.onRunning?.();
    return { state: 'done', text: cutText(await timed((limit) => call.run(limit)), RESULT_CHARACTERS) };
  } catch (error) {
    if (!signal.aborted) return { state: 'failed', text: cutText(`Failed: ${reasonOf(error)}`, RESULT_CHARACTERS) };
    return { state: 'stopped', text: `Stopped. ${hasStarted ? 'It may have taken effect.' : 'It did not run.'}` };
  }
}
