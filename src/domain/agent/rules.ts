import { MCP_TOOLS, TOOL_NAMES } from './catalogue.ts';

export type ApprovalMode = 'auto' | 'confirm';

export interface ToolRule {
  mode: ApprovalMode;
  allow: string[];
  deny: string[];
  timeoutSeconds: number;
}

const ASKS = ['wiki-write', 'zx-script', 'web-fetch', MCP_TOOLS];

/** The key under which a tool's rule and settings are kept. */
export const ruleKeyOf = (tool: string): string => (TOOL_NAMES.some((name) => name === tool) ? tool : MCP_TOOLS);

export function ruleFor(tool: string, chosen: Record<string, ToolRule | undefined>): ToolRule {
  const key = ruleKeyOf(tool);
  const timeoutSeconds = key === 'spawn-agent' ? 1800 : 60;
  return chosen[key] ?? { mode: ASKS.includes(key) ? 'confirm' : 'auto', allow: [], deny: [], timeoutSeconds };
}

export interface Judged {
  /** What the call acts on: the titles of a write, an address, a script, or the name of an MCP tool. */
  subjects: string[];
  /** The arguments, as JSON without white space. */
  json: string;
  /** Set for a write of something that would run as code. */
  isCode?: boolean;
}

/** Ignoring case makes a deny pattern wider and would make an allow pattern wider too, so only the first does. */
export const denyingPattern = ({ deny }: ToolRule, texts: string[]): string | undefined =>
  deny.find((pattern) => texts.some((text) => new RegExp(pattern, 'i').test(text)));

/** Deny patterns first, then allow patterns, then the mode. An allow pattern must cover every subject. */
export function judge(rule: ToolRule, { subjects, json, isCode }: Judged): 'deny' | 'ask' | 'allow' {
  if (denyingPattern(rule, [...subjects, json]) !== undefined) return 'deny';
  if (isCode) return 'ask';
  const isAllowed = (subject: string): boolean => rule.allow.some((pattern) => new RegExp(pattern).test(subject));
  return rule.mode === 'auto' || (subjects.length > 0 ? subjects : [json]).every(isAllowed) ? 'allow' : 'ask';
}
