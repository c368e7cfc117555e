import { RockpoolError } from './errors.ts';

export interface PromptToken {
  type: 'prompt';
  /** The same question is asked once, however many commands use its answer. */
  id: string;
  prompt: string;
  default: string;
}
export type Token = string | { type: 'filter' | 'wikify'; text: string } | PromptToken;

/** A target as its tiddlywiki.info has it. It is checked when it is used, so that a bad one does not stop the others. */
export type Targets = Map<string, { path: string; tokens: unknown }>;

/** The `build` sections of a wiki and those it includes, in loading order. The wiki's own come first and win. */
export function mergeTargets(sections: { path: string; build: unknown }[]): Targets {
  const targets: Targets = new Map();
  for (const { path, build = {} } of sections.toReversed()) {
    if (typeof build !== 'object' || build === null || Array.isArray(build))
      throw new RockpoolError('build-section-invalid', { path });
    for (const [name, tokens] of Object.entries(build)) if (!targets.has(name)) targets.set(name, { path, tokens });
  }
  return targets;
}

function readToken(value: unknown): Token | undefined {
  if (typeof value === 'string') return value;
  const { type, text, prompt, default: preset = '' } = Object(value) as Record<string, unknown>;
  if ((type === 'filter' || type === 'wikify') && typeof text === 'string') return { type, text };
  if (type !== 'prompt' || typeof prompt !== 'string' || typeof preset !== 'string') return undefined;
  return { type, id: JSON.stringify([prompt, preset]), prompt, default: preset };
}

export const isCommandName = (token: Token | undefined): boolean => typeof token === 'string' && token.startsWith('--');

/** A target's tokens, with those of the targets that it calls by `--build NAME` in their place. */
export function tokensOf(targets: Targets, name: string, callers: string[] = []): Token[] {
  const target = targets.get(name);
  if (!target) throw new RockpoolError('build-target-unknown', { name, known: [...targets.keys()].join(', ') });
  const { path } = target;
  if (callers.includes(name)) throw new RockpoolError('build-cycle', { name, path });
  const values: unknown[] = Array.isArray(target.tokens) ? target.tokens : [undefined];
  const commands: Token[][] = [];
  for (const [index, value] of values.entries()) {
    const token = readToken(value);
    if (token === undefined) throw new RockpoolError('build-token-invalid', { name, path, item: index + 1 });
    if (index === 0 || isCommandName(token)) commands.push([]);
    commands.at(-1)?.push(token);
  }
  return commands.flatMap((command) => {
    const [first, ...called] = command;
    if (first !== '--build' || !called.every((other) => typeof other === 'string')) return command;
    const names = called.length > 0 ? called : [...targets.keys()];
    return names.flatMap((other) => tokensOf(targets, other, [...callers, name]));
  });
}

export function promptsOf(tokens: Token[]): PromptToken[] {
  const prompts = tokens.flatMap((token) => (typeof token !== 'string' && token.type === 'prompt' ? token : []));
  return [...new Map(prompts.map((prompt) => [prompt.id, prompt])).values()];
}
