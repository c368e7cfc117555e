import { expect, test } from 'vitest';
import { Questions } from './questions.ts';

const asking = (message) => ({ type: 'prompt', wiki: 'Notes', message, text: '' });

test('a window shows its own questions in turn, and only it can answer them', async () => {
  const questions = new Questions();
  const shown = [];
  questions.current$('a').subscribe((question) => shown.push(question));
  const leaving = new AbortController();
  const answers = [
    questions.ask('a', asking('first')),
    questions.ask('b', asking('elsewhere')),
    questions.ask('a', asking('second'), leaving.signal),
    questions.ask('a', asking('third')),
    questions.ask('a', asking('one too many')),
  ];
  questions.answer('b', shown.at(-1).id, 'from the wrong window');
  questions.answer('a', shown.at(-1).id, 'yes');
  leaving.abort();
  questions.cancel();
  expect(await Promise.all(answers)).toEqual(['yes', null, null, null, null]);
  expect(shown.map((question) => question?.message)).toEqual([undefined, 'first', 'second', 'third', undefined]);
});
