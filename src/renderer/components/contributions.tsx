import { createElement, Suspense, type ComponentType, type ReactNode } from 'react';
import { KeysWait } from '../ready-for-keys.ts';
import { ErrorBoundary } from './error-boundary.tsx';

/** The components that features add to one spot. None can hold up or break what is around it. */
export function Contributions<Props extends object>({
  of,
  props,
}: {
  of: ComponentType<Props>[];
  props: Props;
}): ReactNode {
  return of.map((component, index) => (
    <ErrorBoundary key={index}>
      <Suspense fallback={<KeysWait />}>{createElement(component, props)}</Suspense>
    </ErrorBoundary>
  ));
}
