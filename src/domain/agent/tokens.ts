const CJK = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\u3000-\u303f\u30fc\uff00-\uffef]/gu;

/** A token is about four Latin characters, or one Chinese, Japanese or Korean character. */
export function estimateTokens(text: string): number {
  const rest = text.replace(CJK, '').length;
  return text.length - rest + Math.ceil(rest / 4);
}

export const CONTEXT_PARTS = ['system', 'tools', 'user', 'assistant', 'results'] as const;
export type ContextParts = Record<(typeof CONTEXT_PARTS)[number], number>;

export interface ContextUsage {
  parts: ContextParts;
  /** The size of the model's context. */
  limit: number;
  /** Whether the total is the provider's own count. */
  isCounted: boolean;
}

export const totalOf = (parts: ContextParts): number => CONTEXT_PARTS.reduce((sum, part) => sum + parts[part], 0);

export const scaleParts = (parts: ContextParts, factor: number): ContextParts =>
  Object.fromEntries(CONTEXT_PARTS.map((part) => [part, Math.round(parts[part] * factor)])) as ContextParts;

export function warningLevel({ parts, limit }: ContextUsage): 'fine' | 'high' | 'full' {
  const share = totalOf(parts) / limit;
  return share >= 0.8 ? 'full' : share >= 0.6 ? 'high' : 'fine';
}

/** Cuts a text for a model, and says so. */
export function cutText(text: string, characters: number): string {
  if (text.length <= characters) return text;
  const kept = text.slice(0, characters).toWellFormed();
  return `${kept}\n[Cut: these are the first ${characters} of ${text.length} characters.]`;
}
