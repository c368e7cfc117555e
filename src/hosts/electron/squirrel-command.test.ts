import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../testing/temp-folder.ts';
import { placeCommand } from './squirrel.ts';

test('the command leads to the version that was installed last, and not to the one that it replaced', () => {
  const root = tempFolder();
  placeCommand(join(root, 'app-1.0.0', 'rockpool.exe'), ['--squirrel-install']);
  placeCommand(join(root, 'app-1.1.0', 'rockpool.exe'), ['--squirrel-updated']);
  placeCommand(join(root, 'app-1.0.0', 'rockpool.exe'), ['--squirrel-obsolete']);
  expect(readFileSync(join(root, 'bin', 'rockpool.cmd'), 'utf8')).toBe(
    '@"%~dp0..\\app-1.1.0\\resources\\bin\\rockpool.cmd" %*\r\n',
  );
});
