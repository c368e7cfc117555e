// The launchers' own choices, around a program that only says how it was started.
import { execFileSync } from 'node:child_process';
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND_NAMES } from '../../src/services/launch-argument.ts';
import { tempFolder, writeFiles } from '../../src/testing/temp-folder.ts';
import { addLauncher } from './add-launcher.ts';

const LAYOUTS = {
  linux: { program: 'rockpool', resources: 'resources', launcher: 'rockpool' },
  darwin: {
    program: 'Contents/MacOS/rockpool',
    resources: 'Contents/Resources',
    launcher: 'Contents/Resources/bin/rockpool',
  },
};

/** The launcher is run through a link, as from the PATH. */
function install(platform) {
  const { program, resources, launcher } = LAYOUTS[platform];
  const root = tempFolder();
  const app = writeFiles(join(root, 'my $apps'), {
    [program]: '#!/bin/sh\nprintf "%s\\0" "$ELECTRON_RUN_AS_NODE" "$@"',
  });
  chmodSync(join(app, program), 0o755);
  addLauncher(platform, app, join(app, resources));
  symlinkSync(join(app, launcher), join(root, 'link'));
  return {
    run: (args, env) => execFileSync(join(root, 'link'), args, { env, encoding: 'utf8' }).split('\0').slice(0, -1),
    asCommand: ['1', join(app, resources, 'app.asar/dist/node/cli.js')],
  };
}

describe.skipIf(process.platform === 'win32')('a launcher', () => {
  test.each([
    ...COMMAND_NAMES.map((name) => [[name, '/my wiki', '$(id) * ']]),
    [['--data-dir', '/data', 'mcp', '']],
    [['/wiki', '--help']],
    [['-V']],
    [['serach', '/wiki']],
  ])('hands %j to the command as it is', (args) => {
    for (const { run, asCommand } of [install('linux'), install('darwin')])
      expect(run(args, { DISPLAY: ':0' })).toEqual([...asCommand, ...args]);
  });

  test.each([
    [[]],
    [['/my wiki']],
    [['rockpool://Notes/#sync', '--data-dir', 'sync']],
    [['--inspect=0', '--data-dir=data']],
    [['--', 'sync', '--help']],
  ])('on Linux hands %j straight to the app, if there is a display', (args) => {
    const { run, asCommand } = install('linux');
    const asApp = ['', ...(process.geteuid() === 0 ? ['--no-sandbox'] : []), ...args];
    expect(run(args, { DISPLAY: ':0', ELECTRON_RUN_AS_NODE: '1' })).toEqual(asApp);
    expect(run(args, { WAYLAND_DISPLAY: 'wayland-0' })).toEqual(asApp);
    expect(run(args, {})).toEqual([...asCommand, ...args]);
  });
});
