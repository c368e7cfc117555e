/** The wait before try number `attempt` (from 0): it doubles from `firstMs` up to `longestMs`. */
export function backoffDelay(attempt: number, firstMs: number, longestMs: number): number {
  return Math.min(firstMs * 2 ** attempt, longestMs);
}
