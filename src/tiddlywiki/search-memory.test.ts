import { expect, test, vi } from 'vitest';
import { SearchMemory, UNKNOWN } from './search-memory.ts';

test('after a search that was stopped while it made room, every note has a place for its answer', () => {
  const memory = new SearchMemory();
  const [term] = memory.termsOf(['word'], 'kind', false);
  const notes = Array.from({ length: 1500 }, (_, index) => ({ fields: { title: `n${index}` } }));
  const answers = () => new Set(notes.map((note) => memory.slotOf(note)).map((slot) => term.answers[slot]));
  const stop = vi.spyOn(Uint8Array.prototype, 'set').mockImplementationOnce(() => {
    throw new Error('Stopped');
  });
  expect(answers).toThrow('Stopped');
  stop.mockRestore();
  expect(answers()).toEqual(new Set([UNKNOWN]));
});
