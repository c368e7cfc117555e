import type { Scheme } from '../../domain/colours.ts';

/** A text, or an element: its name, attributes and children. Not HTML, in which TiddlyWiki's nesting would not survive. */
export type CopiedNode = string | [name: string, attributes: Record<string, string>, children: CopiedNode[]];

export const STORY_VERSION = 1;

/** A page as it was drawn, which is stored as JSON. */
export interface StoryCopy {
  version: typeof STORY_VERSION;
  scheme: Scheme;
  styles: string[];
  /** The classes of the page's body. */
  classes: string;
  nodes: CopiedNode[];
}
