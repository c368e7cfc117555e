import type { z } from 'zod';

/** The first fault that a schema found, as `path: message`. */
export function describeIssue({ issues: [issue] }: z.ZodError): string {
  return [issue?.path.join('.'), issue?.message].filter(Boolean).join(': ');
}
