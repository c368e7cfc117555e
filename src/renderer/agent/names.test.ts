import { expect, test } from 'vitest';
import { modelKey, modelOf, modelOptions } from './names.ts';

test.each([null, { providerId: 'home', modelId: 'org/big:7b "q4", new' }])(
  '%j survives being a menu’s value',
  (model) => {
    expect(modelOf(modelKey(model))).toEqual(model);
  },
);

test('a model is named with its provider only where there are several', () => {
  const providers = ['Home', 'Work'].map((name) => ({ id: name.toLowerCase(), name, models: [{ id: 'big' }] }));
  expect(modelOptions({ providers: providers.slice(1) }).map(([, label]) => label)).toEqual(['big']);
  expect(modelOptions({ providers }).map(([key, label]) => [modelOf(key).providerId, label])).toEqual([
    ['home', 'big · Home'],
    ['work', 'big · Work'],
  ]);
});
