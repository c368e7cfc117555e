import { createContext, use } from 'react';
import type { AppContracts } from '../contracts/app.ts';
import type { PreferenceState } from '../contracts/preferences.ts';
import type { WindowInfo } from '../contracts/windows.ts';
import type { Remotes } from '../ipc/contract.ts';

export interface AppValue {
  services: Remotes<AppContracts>;
  info: WindowInfo;
  preferences: PreferenceState;
  /** Lets a call run on, and shows its error in the window's banners if it fails. */
  attempt: (call: Promise<unknown>) => void;
}

export const AppContext = createContext<AppValue | null>(null);

export function useApp(): AppValue {
  const value = use(AppContext);
  if (!value) throw new Error('useApp is for components inside App.');
  return value;
}
