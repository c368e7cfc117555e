import type { Observable } from 'rxjs';
import type { z } from 'zod';

export interface Method<Args extends readonly z.ZodType[] = readonly z.ZodType[], Result = unknown> {
  readonly args: Args;
  /** Carries the result's type only. */
  readonly result?: Result;
}

/** A service's methods. Those whose names end in `$` are streams of their result type. */
export type Contract = Record<string, Method>;

/** Declares a method by its arguments' schemas: `takes(z.string()).gives<number>()`. */
export function takes<const Args extends readonly z.ZodType[]>(
  ...args: Args
): { gives<Result>(): Method<Args, Result> } {
  return { gives: () => ({ args }) };
}

type Inputs<Args> = { -readonly [I in keyof Args]: z.input<Args[I]> };
type Outputs<Args> = { -readonly [I in keyof Args]: z.output<Args[I]> };
type AsList<T> = T extends unknown[] ? T : never;

/** What a caller holds. A call takes an optional signal after its arguments; a stream is cancelled by unsubscribing. */
export type Remote<C extends Contract> = {
  readonly [Name in keyof C]: C[Name] extends Method<infer Args, infer Result>
    ? Name extends `${string}$`
      ? (...args: AsList<Inputs<Args>>) => Observable<Result>
      : (...args: [...AsList<Inputs<Args>>, signal?: AbortSignal]) => Promise<Result>
    : never;
};

/** What a service provides. A call's last argument is aborted when its caller cancels or disconnects. */
export type Handlers<C extends Contract> = {
  [Name in keyof C]: C[Name] extends Method<infer Args, infer Result>
    ? Name extends `${string}$`
      ? (...args: AsList<Outputs<Args>>) => Observable<Result>
      : (...args: [...AsList<Outputs<Args>>, signal: AbortSignal]) => Result | Promise<Result>
    : never;
};

/** The services offered on one channel, by name. */
export type Contracts = Record<string, Contract>;
export type Remotes<All extends Contracts> = { readonly [Name in keyof All]: Remote<All[Name]> };
export type Services<All extends Contracts> = { [Name in keyof All]: Handlers<All[Name]> };
