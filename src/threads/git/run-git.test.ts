import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('with no file descriptor left, starting git fails with a coded error and brings nothing down', () => {
  const script = `
    import { openSync } from 'node:fs';
    import { runGit } from './run-git.ts';
    const { stdout } = process;
    try { for (;;) openSync('.'); } catch {}
    const program = { path: 'git', env: process.env, flushing: [] };
    await runGit(program, '.', ['--version'], {}).catch(({ code, details }) => stdout.write(code + ': ' + details.reason));`;
  const args = ['-c', 'ulimit -n 128 && exec "$0" --input-type=module', process.execPath];
  const output = execFileSync('sh', args, { cwd: import.meta.dirname, input: script, encoding: 'utf8' });
  expect(output).toBe('internal: spawn git EMFILE');
});
