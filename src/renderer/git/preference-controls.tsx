import type { ComponentType, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Automation } from '../../contracts/git.ts';
import { useApp } from '../app-context.ts';
import { WhenLoaded } from '../components/states.tsx';
import { useStream } from '../hooks.ts';
import { Choice, Toggle } from '../preferences/controls.tsx';
import type { ControlProps, WorkspaceControlProps } from '../preferences/section.ts';
import { FolderSettings } from './folder-settings.tsx';
import { useSyncStatus } from './sync-look.tsx';

const MINUTES = [1, 5, 10, 15, 30, 60, 120, 360, 1440];

export function Interval({ label }: ControlProps): ReactNode {
  const { language } = useTranslation().i18n;
  const { services, attempt } = useApp();
  const chosen = useStream(services.sync.preferences$).value?.intervalMinutes;
  if (chosen === undefined) return null;
  const inWords = (minutes: number): string => {
    const [unit, count] = minutes % 60 === 0 ? ['hour', minutes / 60] : ['minute', minutes];
    return new Intl.NumberFormat(language, { style: 'unit', unit, unitDisplay: 'long' }).format(count);
  };
  const options = [...new Set([...MINUTES, chosen])].map((minutes) => [minutes, inWords(minutes)] as const);
  return (
    <Choice
      label={label}
      value={chosen}
      options={options}
      onChange={(intervalMinutes) => attempt(services.sync.setPreferences({ intervalMinutes }))}
    />
  );
}

export function ModelMessages(props: ControlProps): ReactNode {
  const { services, attempt } = useApp();
  const value = useStream(services.sync.preferences$).value?.modelWritesMessages ?? false;
  return (
    <Toggle
      {...props}
      value={value}
      onChange={(modelWritesMessages) => attempt(services.sync.setPreferences({ modelWritesMessages }))}
    />
  );
}

export function Remotes({ workspace }: WorkspaceControlProps): ReactNode {
  return (
    <WhenLoaded data={useSyncStatus(workspace.id)}>
      {(status) => <FolderSettings workspace={workspace} status={status} />}
    </WhenLoaded>
  );
}

export function automationToggle(key: keyof Automation): ComponentType<WorkspaceControlProps> {
  return function AutomationToggle({ workspace, ...props }) {
    const { services, attempt } = useApp();
    const status = useSyncStatus(workspace.id).value;
    return (
      status && (
        <Toggle
          {...props}
          value={status.automation[key]}
          onChange={(value) => attempt(services.sync.automate(workspace.id, { [key]: value }))}
        />
      )
    );
  };
}
