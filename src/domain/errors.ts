import agent from '../../localization/en/agent-errors.json' with { type: 'json' };
import core from '../../localization/en/errors.json' with { type: 'json' };
import damage from '../../localization/en/damage-errors.json' with { type: 'json' };
import git from '../../localization/en/git-errors.json' with { type: 'json' };
import link from '../../localization/en/link-errors.json' with { type: 'json' };
import transfer from '../../localization/en/transfer-errors.json' with { type: 'json' };

const english = {
  causes: core.causes,
  codes: { ...core.codes, ...agent.codes, ...damage.codes, ...git.codes, ...link.codes, ...transfer.codes },
};

export type ErrorCode = keyof typeof english.codes;
export type ErrorDetails = Record<string, string | number>;
export type ErrorCatalogue = typeof english;

/** An error as plain data: it crosses threads and sockets, and each window words it in its own language. */
export interface ErrorData {
  code: ErrorCode;
  details: ErrorDetails;
}

export const isErrorCode = (code: unknown): code is ErrorCode =>
  typeof code === 'string' && Object.hasOwn(english.codes, code);

/** A detail named `cause` holds a system error code, which the catalogue turns into words. */
export function wordError({ code, details }: ErrorData, catalogue: ErrorCatalogue = english): string {
  const causes: Record<string, string | undefined> = catalogue.causes;
  return catalogue.codes[code].replace(/\{\{(\w+)\}\}/g, (_match, name: string) => {
    const value = String(details[name] ?? '');
    return name === 'cause' ? (causes[value] ?? value) : value;
  });
}

export class RockpoolError extends Error {
  readonly code: ErrorCode;
  readonly details: ErrorDetails;

  constructor(code: ErrorCode, details: ErrorDetails = {}) {
    super(wordError({ code, details }));
    this.name = 'RockpoolError';
    this.code = code;
    this.details = details;
  }

  static from({ code, details }: ErrorData): RockpoolError {
    return new RockpoolError(code, details);
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  return error instanceof RockpoolError && codes.includes(error.code);
}

/** Also reads errors thrown inside TiddlyWiki's sandbox, which are not instances of this realm's Error. */
export function reasonOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The system's code for a failure (`ENOSPC`), or its message if it has none. */
export function causeOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : reasonOf(error);
}

export function toErrorData(error: unknown): ErrorData {
  return error instanceof RockpoolError
    ? { code: error.code, details: error.details }
    : { code: 'internal', details: { reason: reasonOf(error) } };
}
