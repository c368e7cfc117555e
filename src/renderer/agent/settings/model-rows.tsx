import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AgentSettings, Provider } from '../../../contracts/agent-settings.ts';
import { RANGES } from '../../../domain/agent/catalogue.ts';
import { useApp } from '../../app-context.ts';
import { Choice, TextSetting } from '../../preferences/controls.tsx';
import type { ControlProps } from '../../preferences/section.ts';
import { modelKey, modelOf, modelOptions } from '../names.ts';
import { AddButton, ItemRow, NumberField, useSetAgentSetting, WithSettings } from './fields.tsx';
import { ProviderDialog } from './provider-dialog.tsx';

export function Providers(): ReactNode {
  const { t } = useTranslation();
  const { agentSettings } = useApp().services;
  const [open, setOpen] = useState<{ stored?: Provider }>();
  return (
    <WithSettings>
      {({ providers, withSecret }) => (
        <Stack spacing={1}>
          {providers.map((provider) => (
            <ItemRow
              key={provider.id}
              name={provider.name}
              detail={provider.models.map(({ id }) => id).join(', ')}
              onEdit={() => setOpen({ stored: provider })}
              remove={() => agentSettings.remove('providers', provider.id)}
            />
          ))}
          <AddButton label={t('agent.providers.add')} onClick={() => setOpen({})} />
          {open && (
            <ProviderDialog
              stored={open.stored}
              hasKey={withSecret.includes(open.stored?.id ?? '')}
              onClose={() => setOpen(undefined)}
            />
          )}
        </Stack>
      )}
    </WithSettings>
  );
}

export function DefaultModel({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const set = useSetAgentSetting();
  return (
    <WithSettings>
      {(settings) => (
        <Choice
          label={label}
          value={modelKey(settings.defaultModel)}
          options={settings.defaultModel ? modelOptions(settings) : [['', t('agent.models.none')]]}
          onChange={(key) => set({ defaultModel: modelOf(key) })}
        />
      )}
    </WithSettings>
  );
}

function EmbeddingFields({
  label,
  settings: { providers, embeddingModel },
}: {
  label: string;
  settings: AgentSettings;
}): ReactNode {
  const { t } = useTranslation();
  const set = useSetAgentSetting();
  const [picked, setPicked] = useState('');
  const able = providers.filter(({ kind }) => kind === 'openai-compatible');
  const providerId = embeddingModel?.providerId ?? able.find(({ id }) => id === picked)?.id ?? '';
  const save = (provider: string, modelId = ''): void => {
    setPicked(provider);
    set({ embeddingModel: provider && modelId ? { providerId: provider, modelId } : null });
  };
  return (
    <Stack direction="row" sx={{ gap: 1, flexWrap: 'wrap' }}>
      <Choice
        label={t('agent.models.embeddingProvider')}
        value={providerId}
        options={[['', t('agent.models.none')], ...able.map(({ id, name }) => [id, name] as const)]}
        onChange={(id) => save(id, embeddingModel?.modelId)}
      />
      {providerId && (
        <TextSetting
          label={label}
          placeholder={t('agent.models.model')}
          value={embeddingModel?.modelId ?? ''}
          onCommit={(modelId) => save(providerId, modelId)}
        />
      )}
    </Stack>
  );
}

export const EmbeddingModel = ({ label }: ControlProps): ReactNode => (
  <WithSettings>{(settings) => <EmbeddingFields label={label} settings={settings} />}</WithSettings>
);

const RETRY_FIELDS = [
  ['attempts', 'agent.retry.attempts'],
  ['firstDelayMs', 'agent.retry.firstDelayMs'],
  ['longestDelayMs', 'agent.retry.longestDelayMs'],
  ['multiplier', 'agent.retry.multiplier'],
  ['timeoutSeconds', 'agent.retry.timeoutSeconds'],
] as const;

export function Retry(): ReactNode {
  const { t } = useTranslation();
  const set = useSetAgentSetting();
  return (
    <WithSettings>
      {({ retry }) => (
        <Stack
          sx={{ pt: 0.5, display: 'grid', gridTemplateColumns: 'repeat(auto-fill, minmax(160px, 1fr))', gap: 1.5 }}
        >
          {RETRY_FIELDS.map(([name, label]) => (
            <NumberField
              key={name}
              label={t(label)}
              value={retry[name]}
              range={RANGES[name]}
              isFraction={name === 'multiplier'}
              onChange={(value) => set({ retry: { ...retry, [name]: value } })}
            />
          ))}
        </Stack>
      )}
    </WithSettings>
  );
}
