import type { SettingsContracts } from '../../contracts/settings.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Updates } from '../app/updates.ts';
import type { Host } from '../host.ts';
import { logFiles, problemReport, readLogEnd } from '../logs/log-reader.ts';
import type { Places } from '../places.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Secrets } from '../secrets/secrets.ts';

export interface SettingsParts {
  host: Host;
  places: Places;
  preferences: Preferences;
  secrets: Secrets;
  analytics: Analytics;
  updates: Updates;
}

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
