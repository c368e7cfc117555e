import { expect, test } from 'vitest';
import { Surveys } from './surveys.ts';

function surveysOf(disk) {
  const looks = [];
  const surveys = new Surveys(
    async (depth) => {
      looks.push(depth);
      const facts = disk.hasRepository ? { hasUncommitted: depth === 'files' ? disk.isChanged : undefined } : null;
      await new Promise(setImmediate);
      return [{ target: { folder: 'wiki' }, facts }];
    },
    () => undefined,
  );
  return { surveys, looks };
}

test('all who ask during a survey share the next, which is as deep as any of them needs', async () => {
  const disk = { hasRepository: true, isChanged: false };
  const { surveys, looks } = surveysOf(disk);
  const first = surveys.take('files');
  await Promise.resolve();
  disk.isChanged = true;
  const answers = await Promise.all([first, ...['settings', 'files', 'settings'].map((depth) => surveys.take(depth))]);
  expect(answers.map(([{ facts }]) => facts.hasUncommitted)).toEqual([false, true, true, true]);
  expect(looks).toEqual(['files', 'files']);
});

test('a survey of the settings keeps what is known of the files, and has a new repository looked at', async () => {
  const disk = { hasRepository: false, isChanged: true };
  const { surveys, looks } = surveysOf(disk);
  await surveys.take('files');
  disk.hasRepository = true;
  await surveys.take('settings');
  await surveys.idle();
  await surveys.take('settings');
  expect([surveys.hasUncommitted, looks]).toEqual([true, ['files', 'settings', 'files', 'settings']]);
});
