import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gitIn, initIn, jobFor, testContext } from '../../../testing/git-devices.ts';
import { tempFolder } from '../../../testing/temp-folder.ts';
import { requireRepository } from '../sync.ts';
import { currentBranch, resolveName } from './refs.ts';

test('the branch and its commit are git’s, whether unborn, loose, packed, linked, aliased or detached', async () => {
  const folder = initIn(join(tempFolder(), 'wiki'));
  const stateOf = async (place: string): Promise<(string | null)[]> => {
    const repo = await requireRepository(testContext(), jobFor(place));
    return [await currentBranch(repo), await resolveName(repo, 'HEAD')];
  };
  const commitIn = (place: string): string => {
    gitIn(place, 'commit', '-q', '--allow-empty', '-m', 'Next');
    return gitIn(place, 'rev-parse', 'HEAD');
  };
  expect(await stateOf(folder)).toEqual(['main', null]);
  const first = commitIn(folder);
  gitIn(folder, 'pack-refs', '--all');
  expect(await stateOf(folder)).toEqual(['main', first]);
  const second = commitIn(folder);
  expect(await stateOf(folder)).toEqual(['main', second]);

  const linked = join(folder, '..', 'linked');
  gitIn(folder, 'worktree', 'add', '-q', '-b', 'side/notes', linked);
  const third = commitIn(linked);
  expect(await stateOf(linked)).toEqual(['side/notes', third]);
  gitIn(folder, 'symbolic-ref', 'refs/heads/alias', 'refs/heads/main');
  gitIn(folder, 'symbolic-ref', 'HEAD', 'refs/heads/alias');
  expect(await stateOf(folder)).toEqual(['main', second]);
  gitIn(folder, 'checkout', '-q', '--detach');
  expect(await stateOf(folder)).toEqual([null, second]);
});
