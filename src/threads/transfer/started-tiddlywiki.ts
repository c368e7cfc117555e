// What a started TiddlyWiki has that only these jobs use.
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

export interface Commander {
  commandTokens: unknown[];
  nextToken: number;
  outputPath: string;
  extractNamedParameters(params: string[], mandatory?: string[]): object | string;
}

export interface CommandModule {
  info: { synchronous?: boolean; namedParameterMode?: boolean; mandatoryParameters?: string[] };
  Command: new (params: object, commander: Commander, done: (fault: unknown) => void) => { execute(): unknown };
}

export type StartedTiddlyWiki = TiddlyWiki & {
  crypto: { encrypt(text: string, password: string): string | null };
  sjcl: { decrypt(password: string, text: string): string };
  commands: Record<string, CommandModule | undefined>;
  Commander: new (tokens: unknown[], done: (fault: unknown) => void, wiki: unknown, streams: object) => Commander;
};

export const WIKITEXT = 'text/vnd.tiddlywiki';
