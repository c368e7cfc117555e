import { expect, test } from 'vitest';
import { replaceDuring, wrap } from './patch.ts';

/** The method and each layer around it add their name to what is returned. */
function patched() {
  const prototype = { run: () => 'stock' };
  const instance = Object.create(prototype);
  const patch = (owner, name = 'ours') => wrap(owner, 'run', (next) => `${name}(${next()})`);
  return { prototype, instance, patch };
}

const plugins = {
  replaces: (owner) => (owner.run = () => 'plugin'),
  wraps(owner) {
    const { run } = owner;
    owner.run = () => `plugin(${run()})`;
  },
};

const cases = ['instance', 'prototype'].flatMap((ours) =>
  [...new Set([ours, 'prototype'])].flatMap((theirs) =>
    ['before', 'after'].flatMap((when) => Object.keys(plugins).map((how) => [ours, how, theirs, when])),
  ),
);

test.each(cases)('a patch on the %s runs once around a plugin that %s on the %s %s it', (ours, how, theirs, when) => {
  const made = patched();
  const steps = [() => plugins[how](made[theirs]), () => made.patch(made[ours])];
  for (const step of when === 'before' ? steps : steps.toReversed()) step();
  expect(made.instance.run()).toBe(how === 'wraps' ? 'ours(plugin(stock))' : 'ours(plugin)');
});

test('a subclass that overrides a patched method changes only itself', () => {
  const { prototype, instance, patch } = patched();
  patch(prototype);
  plugins.wraps(instance);
  expect([instance.run(), prototype.run()]).toEqual(['plugin(ours(stock))', 'ours(stock)']);
});

test('two patches of one method both stay, and a plugin that puts back what it found adds no layer', () => {
  const { prototype, patch } = patched();
  patch(prototype, 'first');
  patch(prototype, 'second');
  for (let round = 0; round < 20_000; round++) {
    const found = prototype.run;
    plugins.replaces(prototype);
    if (round === 0) expect(prototype.run()).toBe('second(first(plugin))');
    prototype.run = found;
  }
  expect(prototype.run()).toBe('second(first(stock))');
});

test('a method that is missing stays missing until it is installed', () => {
  const owner = {};
  patched().patch(owner);
  expect(owner.run).toBeUndefined();
  plugins.replaces(owner);
  expect(owner.run()).toBe('ours(plugin)');
});

test('a passing replacement leaves nothing that would hide a later change of the prototype, also after an error', () => {
  const { prototype, instance } = patched();
  const fail = () => {
    throw new Error(instance.run());
  };
  expect(() => replaceDuring(instance, 'run', () => 'passing', fail)).toThrow('passing');
  plugins.replaces(prototype);
  expect(instance.run()).toBe('plugin');
});
