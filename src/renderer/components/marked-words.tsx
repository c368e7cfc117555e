import type { ReactNode } from 'react';
import { markWords } from '../../domain/side-by-side.ts';

/** A text with the words marked in which it differs from another. */
export function MarkedWords({ text, other }: { text: string; other: string }): ReactNode {
  return markWords(text, other).map((run, index) => (run.differs ? <mark key={index}>{run.text}</mark> : run.text));
}
