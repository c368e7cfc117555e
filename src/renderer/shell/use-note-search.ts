import { useEffect, useState } from 'react';
import type { SearchResults } from '../../contracts/search.ts';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';

export interface NoteSearch extends SearchResults {
  /** Whether the hits are still those of an earlier query. */
  isStale: boolean;
  error?: ErrorData;
}

/** The notes that match a query. The last hits stay until the next are there, so the list does not blink. */
export function useNoteSearch(query: string): NoteSearch {
  const { search } = useApp().services;
  const [latest, setLatest] = useState<SearchResults & { query?: string; error?: ErrorData }>({
    hits: [],
    pending: null,
  });
  // An empty query finds nothing, but has the indexes made ready while the user starts to type.
  useEffect(() => {
    const subscription = search.notes$(query).subscribe({
      next: (results) => setLatest({ ...results, query }),
      error: (error: unknown) => setLatest({ hits: [], pending: null, query, error: toErrorData(error) }),
    });
    return () => subscription.unsubscribe();
  }, [search, query]);
  return { ...latest, isStale: latest.query !== query };
}
