// The tools that reach beyond the wiki.
import { z } from 'zod';
import { webAddressSchema } from '../../../contracts/agent-settings.ts';
import { denyingPattern, ruleFor } from '../../../domain/agent/rules.ts';
import type { CallContext } from '../loop/turn.ts';
import { guardedFetch, systemResolver } from './guarded-fetch.ts';
import { runScript } from './run-script.ts';
import { defineTool } from './tool.ts';

export const webFetch = defineTool({
  name: 'web-fetch',
  description: 'Fetches a public web page, and gives its main content as Markdown.',
  schema: z.strictObject({
    url: webAddressSchema,
    offset: z.number().int().min(0).default(0).describe('The character to start at, in a long page'),
  }),
  prepare: ({ url, offset }, { turn }: CallContext) => ({
    subjects: [new URL(url).href],
    run: async (signal) => {
      const { settings, resolve = systemResolver } = turn.surroundings;
      const { privateHosts, rules } = settings.values;
      const isDenied = (next: string): boolean => denyingPattern(ruleFor('web-fetch', rules), [next]) !== undefined;
      const page = await guardedFetch(url, { resolve, privateHosts, isDenied }, signal);
      const { readablePage } = await import('./readable-page.ts');
      return `Fetched ${page.url}\n\n${readablePage(page).slice(offset)}`;
    },
  }),
});

export const zxScript = defineTool({
  name: 'zx-script',
  description:
    'Runs JavaScript with the globals of zx ($, fs, glob, path) in the folder of the wiki, and gives what it prints. ' +
    'Use the wiki tools for notes where they will do.',
  schema: z.strictObject({ script: z.string().min(1).max(100_000) }),
  isSerial: true,
  prepare: ({ script }, { turn, wiki, journal }: CallContext) => ({
    subjects: [script],
    run: async (signal) => {
      const watch = await wiki.agent.startWatch();
      try {
        return await runScript(script, turn.conversation.info.folder, signal);
      } finally {
        journal.record(await wiki.agent.endWatch(watch));
      }
    },
  }),
});
