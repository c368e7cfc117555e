// What a turn may see and do. A sub-agent gets the narrowest of its own definition and those of all above it.
import type { AgentSettings } from '../../../contracts/agent-settings.ts';
import type { Scope } from '../../../contracts/agent-worker.ts';
import { ruleFor, ruleKeyOf, type ToolRule } from '../../../domain/agent/rules.ts';
import type { Turn } from './turn.ts';

/** How many sub-agents may stand below one another. */
export const DEPTH_LIMIT = 2;

type Standing = Pick<Turn, 'definition' | 'parent' | 'surroundings' | 'wiki'>;

export const lineOf = (turn: Standing): Standing[] => [turn, ...(turn.parent ? lineOf(turn.parent) : [])];

export const scopeOf = ({ openSubWikis }: AgentSettings, folder: string): Scope => ({
  includeSubWikis: openSubWikis.includes(folder),
});

export function mayUse(turn: Standing, tool: string): boolean {
  const line = lineOf(turn);
  if (tool === 'spawn-agent' && line.length > DEPTH_LIMIT) return false;
  if (tool === 'alarm-clock' && (turn.parent || !turn.surroundings.alarms)) return false;
  if ((tool === 'wiki-write' || tool === 'zx-script') && turn.wiki.isReadOnly) return false;
  return line.every(({ definition }) => Object.hasOwn(definition.tools, ruleKeyOf(tool)));
}

export function ruleIn(turn: Standing, tool: string): ToolRule {
  const rule = ruleFor(tool, turn.surroundings.settings.values.rules);
  const modes = lineOf(turn).map(({ definition }) => definition.tools[ruleKeyOf(tool)]?.mode ?? rule.mode);
  return { ...rule, mode: modes.includes('confirm') ? 'confirm' : 'auto' };
}
