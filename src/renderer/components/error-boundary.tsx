import { Component, type ReactNode } from 'react';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';
import { ErrorAlert } from './states.tsx';

/** Shows a fault in its children as a message, so that it neither blanks the window nor closes the wiki views in it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error?: ErrorData }> {
  override state: { error?: ErrorData } = {};

  static getDerivedStateFromError(error: unknown): { error: ErrorData } {
    return { error: toErrorData(error) };
  }

  override render(): ReactNode {
    return this.state.error ? <ErrorAlert error={this.state.error} /> : this.props.children;
  }
}
