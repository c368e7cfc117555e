import type { Command } from 'commander';
import { dirname } from 'node:path';
import { wordError } from '../domain/errors.ts';
import { findPlaces, type Places } from '../services/places.ts';
import type { ReadOnceListeners } from '../services/wikis/read-once.ts';

/** Results go to standard output. */
export const print = (text: string): void => void process.stdout.write(`${text}\n`);

/** Progress and warnings go to standard error. */
export const tell = (message: string): void => void process.stderr.write(`rockpool: ${message}\n`);

export function placesFor(command: Command): Places {
  // Every chunk of the command's bundle is in dist/node/.
  return findPlaces(dirname(import.meta.dirname), command.optsWithGlobals<{ dataDir?: string }>().dataDir);
}

/** A wiki's own output and its problems, as warnings. */
export const toStandardError: ReadOnceListeners = {
  log: (_level, message) => void process.stderr.write(`${message}\n`),
  onProblem: (problem) => tell(wordError(problem)),
};
