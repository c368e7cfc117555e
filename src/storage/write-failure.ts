import { causeOf, RockpoolError } from '../domain/errors.ts';

/** What to throw when writing to a path has failed. An error that already has a code keeps it. */
export const writeFailure = (path: string, error: unknown): RockpoolError =>
  error instanceof RockpoolError ? error : new RockpoolError('write-failed', { path, cause: causeOf(error) });
