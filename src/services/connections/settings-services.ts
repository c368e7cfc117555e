import type { SettingsContracts } from '../../contracts/settings.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import { logFiles, problemReport, readLogEnd } from '../logs/log-reader.ts';

type SettingsParts = Pick<Rockpool, 'host' | 'places' | 'preferences' | 'secrets' | 'analytics' | 'updates'>;

export function settingsServices(parts: SettingsParts): Services<SettingsContracts> {
  const { host, places, preferences, secrets, analytics, updates } = parts;
  return {
    preferences: {
      state$: () => preferences.state$,
      set: (change) => preferences.set(change),
      areSecretsEncrypted: () => secrets.isEncrypting(),
    },
    analytics: {
      state$: () => analytics.state$,
      setKey: (key) => analytics.setKey(key),
      dismissDisclosure: () => analytics.dismissDisclosure(),
    },
    updates: {
      state$: () => updates.state$,
      check: () => updates.check('manual'),
    },
    logs: {
      files: () => logFiles(places.logs),
      read: (name) => readLogEnd(places.logs, name),
      reveal: () => host.reveal(places.logs),
      report: () => {
        analytics.track('error.report_requested', {});
        return problemReport(places.logs, host.name);
      },
    },
  };
}
