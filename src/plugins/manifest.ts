import type { Fields } from '../domain/fields.ts';

/** What a plugin holds besides its code. The build reads it. */
export interface Manifest {
  /** Fields of the plugin's own tiddler. */
  info: { name: string; description: string; list: string };
  shadows: Fields[];
}
