import type { SearchHit } from '../../contracts/search-worker.ts';

/** The usual constant of reciprocal rank fusion. */
const DAMPING = 60;

/** Title hits stay first. Below them, hits by words and hits by meaning are fused by their ranks. */
export function blend(byWords: SearchHit[], byMeaning: SearchHit[]): SearchHit[] {
  const inTitle = byWords.filter(({ tier }) => tier < 2);
  const fused = new Map<string, { hit: SearchHit; score: number }>();
  for (const list of [byWords.slice(inTitle.length), byMeaning]) {
    for (const [rank, hit] of list.entries()) {
      const known = fused.get(hit.title);
      fused.set(hit.title, { hit: known?.hit ?? hit, score: (known?.score ?? 0) + 1 / (DAMPING + rank) });
    }
  }
  for (const { title } of inTitle) fused.delete(title);
  return [...inTitle, ...[...fused.values()].sort((a, b) => b.score - a.score).map(({ hit }) => hit)];
}

/** Several wikis' hits as one list: title hits first, and then each wiki's next best in turn. */
export function interleave<Hit extends SearchHit>(lists: Hit[][], limit: number): Hit[] {
  return lists
    .flatMap((hits) => hits.map((hit, rank) => ({ hit, rank, tier: Math.min(hit.tier, 2) })))
    .sort((a, b) => a.tier - b.tier || a.rank - b.rank)
    .slice(0, limit)
    .map(({ hit }) => hit);
}
