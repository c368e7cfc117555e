// For tests of the windows' logic. Each such file asks for jsdom in its first line.
import { cleanup } from '@testing-library/react';
import { createElement, type FunctionComponent, type PropsWithChildren } from 'react';
import { onTestFinished } from 'vitest';
import { AppContext, type AppValue } from '../renderer/app-context.ts';

/** Options for `render` and `renderHook`: a main window that has only the given parts of the app. */
export function inWindow(parts: object = {}): { wrapper: FunctionComponent<PropsWithChildren> } {
  onTestFinished(cleanup);
  const value = { info: { kind: 'main' }, attempt: () => undefined, ...parts } as unknown as AppValue;
  return { wrapper: ({ children }) => createElement(AppContext, { value }, children) };
}
