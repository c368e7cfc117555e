import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { describeIssue } from '../domain/describe-issue.ts';
import { causeOf, reasonOf, RockpoolError, type ErrorCode } from '../domain/errors.ts';
import { decodeText } from './decode-text.ts';

/** JSON.parse quotes the text around a fault, line breaks included, and a message is one line. */
export const syntaxFault = (error: unknown): string => reasonOf(error).replace(/\s+/g, ' ');

/** Reads a JSON file that people edit by hand. A fault in its syntax or shape fails with the code `invalid`. */
export function readJsonFile<T>(path: string, schema: z.ZodType<T>, invalid: ErrorCode): T {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
  }
  const text = decodeText(bytes, path);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const reason = error instanceof z.ZodError ? describeIssue(error) : syntaxFault(error);
    throw new RockpoolError(invalid, { path, reason });
  }
}
