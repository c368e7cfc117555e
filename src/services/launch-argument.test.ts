import fc from 'fast-check';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { runCommand } from '../testing/command.ts';
import { COMMAND_NAMES, namesCommand, ownArguments, parseDesktopArguments } from './launch-argument.ts';

const HERE = resolve('/here');
const LINK = 'rockpool://Notes/#--data-dir=x';
const SWITCHES = ['--no-sandbox', '--disable-gpu', '--lang=fr', '--host-resolver-rules=MAP * ~NOTFOUND', '-psn_0_1'];
const parse = (args, isBare) => parseDesktopArguments(ownArguments(['program', ...args], isBare), HERE);

test.each([
  [[], null],
  [['wiki'], resolve(HERE, 'wiki')],
  [[LINK], LINK],
])('wherever the switches stand, %j is all that is opened', (target, argument) => {
  const places = fc.array(fc.nat(), { minLength: SWITCHES.length + 1, maxLength: SWITCHES.length + 1 });
  fc.assert(
    fc.property(places, fc.boolean(), (at, isBare) => {
      const args = [...(isBare ? ['.'] : []), ...target];
      [...SWITCHES, '--data-dir=data'].forEach((word, index) => args.splice(at[index] % (args.length + 1), 0, word));
      expect(parse(args, isBare)).toEqual({ dataFolder: resolve(HERE, 'data'), argument });
    }),
  );
});

test.each([
  [['--no-sandbox', '.', '--data-dir', 'data'], { dataFolder: resolve(HERE, 'data'), argument: null }],
  [['-r', 'hook.js', '.'], { argument: null }],
  [['--app=/clone', 'wiki'], { argument: resolve(HERE, 'wiki') }],
  [['--no-sandbox', '.', '.'], { argument: HERE }],
  [['--no-sandbox', '.', '--', LINK], { argument: LINK }],
  [['--', '.', LINK], { argument: LINK }],
  [['.', '--', '--data-dir=x'], { argument: resolve(HERE, '--data-dir=x') }],
  [['.', ''], { argument: null }],
  [['.', pathToFileURL(resolve('/my wiki')).href], { argument: resolve('/my wiki') }],
])('electron %j means %j', (args, meaning) => expect(parse(args, true)).toEqual(meaning));

test.each([[['--data-dir']], [['--data-dir=']], [['--data-dir', '--no-sandbox']], [['--data-dir', '--', LINK]]])(
  '%j is refused',
  (args) => expect(() => parse(args, false)).toThrow('--data-dir needs a folder'),
);

test.each([
  [['mcp', 'wiki'], true],
  [['--data-dir', 'data', 'sync', 'wiki'], true],
  [['--version'], true],
  [[], false],
  [['--data-dir', 'sync'], false],
  [['./sync'], false],
  [['--', 'sync'], false],
  [['--', LINK, '--help'], false],
])('%j names a command: %s', (args, isCommand) => expect(namesCommand(args)).toBe(isCommand));

test('the list of commands is the one that --help prints', async () => {
  const listed = (await runCommand(['--help'])).stdout.split('Commands:')[1].match(/(?<=^ {2})\w+/gm);
  expect(listed.toSorted()).toEqual(COMMAND_NAMES.toSorted());
});
