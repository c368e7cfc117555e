import Alert from '@mui/material/Alert';
import Autocomplete from '@mui/material/Autocomplete';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import TextField from '@mui/material/TextField';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ModelSettings, Provider } from '../../../contracts/agent-settings.ts';
import { DEFAULT_SIZES, PROVIDER_PRESETS, RANGES } from '../../../domain/agent/catalogue.ts';
import { useApp } from '../../app-context.ts';
import { AppDialog } from '../../components/app-dialog.tsx';
import { TextInput } from '../../components/form-fields.tsx';
import { useAction } from '../../hooks.ts';
import { FieldRow, MenuField, NumberField, SecretInput } from './fields.tsx';

function ModelFields({
  model,
  onChange,
}: {
  model: ModelSettings;
  onChange: (model: ModelSettings) => void;
}): ReactNode {
  const { t } = useTranslation();
  return (
    <Stack role="group" aria-label={model.id} spacing={1.25}>
      <Typography variant="body2" noWrap sx={{ fontWeight: 600 }}>
        {model.id}
      </Typography>
      <FieldRow>
        <NumberField
          label={t('agent.providers.context')}
          value={model.contextTokens}
          range={RANGES.contextTokens}
          onChange={(contextTokens) => onChange({ ...model, contextTokens })}
        />
        <NumberField
          label={t('agent.providers.output')}
          value={model.outputTokens}
          range={RANGES.outputTokens}
          onChange={(outputTokens) => onChange({ ...model, outputTokens })}
        />
        <MenuField
          label={t('agent.providers.toolCalls')}
          value={model.toolCalls}
          options={[
            ['native', t('agent.providers.native')],
            ['text', t('agent.providers.text')],
          ]}
          onChange={(toolCalls) => onChange({ ...model, toolCalls })}
        />
      </FieldRow>
    </Stack>
  );
}

interface ProviderDialogProps {
  /** Absent for a new one. */
  stored?: Provider;
  hasKey?: boolean;
  onClose: () => void;
}

export function ProviderDialog({ stored, hasKey = false, onClose }: ProviderDialogProps): ReactNode {
  const { t } = useTranslation();
  const { agentSettings, agentTrials } = useApp().services;
  const [provider, setProvider] = useState<Provider>(
    () => stored ?? { id: crypto.randomUUID(), ...PROVIDER_PRESETS[0], models: [] },
  );
  const [preset, setPreset] = useState<string>(PROVIDER_PRESETS[0].name);
  const [key, setKey] = useState<string | null>(null);
  const [offered, setOffered] = useState<ModelSettings[]>([]);
  const [typed, setTyped] = useState('');
  const [success, setSuccess] = useState<string>();
  const action = useAction();
  const change = (part: Partial<Provider>): void => {
    setProvider({ ...provider, ...part });
    setSuccess(undefined);
  };
  const modelsNamed = (ids: string[]): ModelSettings[] =>
    [...new Set(ids.map((id) => id.trim()).filter(Boolean))].map(
      (id) =>
        [...provider.models, ...offered].find((model) => model.id === id) ?? {
          id,
          ...DEFAULT_SIZES,
          toolCalls: 'native',
        },
    );
  const ids = provider.models.map(({ id }) => id);
  // A name that was typed but not confirmed with Enter counts too.
  const whole = { ...provider, baseUrl: provider.baseUrl.trim(), models: modelsNamed([...ids, typed]) };
  const isAddress = /^https?:\/\//.test(whole.baseUrl) && URL.canParse(whole.baseUrl);
  const canList = isAddress && provider.name.trim() !== '';
  const isComplete = canList && whole.models.length > 0;
  const trial = (work: () => Promise<string>): void => {
    setSuccess(undefined);
    action.run(() => work().then(setSuccess));
  };
  const list = async (): Promise<string> => {
    const models = await agentTrials.listModels(whole, key);
    setOffered(models);
    return t('agent.providers.listed', { number: models.length });
  };
  const onSubmit = (): void => action.run(() => agentSettings.saveProvider(whole, key).then(onClose));
  return (
    <AppDialog
      title={stored?.name ?? t('agent.providers.add')}
      onClose={onClose}
      action={action}
      submit={{ label: t('app.save'), onSubmit, disabled: !isComplete }}
      buttons={
        <Button
          disabled={!isComplete || action.isBusy}
          onClick={() => trial(() => agentTrials.testProvider(whole, key).then(() => t('agent.providers.works')))}
        >
          {t('agent.providers.test')}
        </Button>
      }
    >
      <FieldRow>
        {!stored && (
          <MenuField
            label={t('agent.providers.service')}
            value={preset}
            options={[
              ...PROVIDER_PRESETS.map(({ name }) => [name, name] as const),
              ['other', t('agent.providers.other')],
            ]}
            onChange={(chosen) => {
              setPreset(chosen);
              setOffered([]);
              change(
                PROVIDER_PRESETS.find(({ name }) => name === chosen) ?? {
                  name: '',
                  kind: 'openai-compatible',
                  baseUrl: '',
                },
              );
            }}
          />
        )}
        <TextInput label={t('workspaces.name')} value={provider.name} onChange={(name) => change({ name })} />
      </FieldRow>
      <TextInput
        label={t('agent.providers.address')}
        spellCheck={false}
        value={provider.baseUrl}
        error={provider.baseUrl !== '' && !isAddress}
        helperText={!isAddress && t('agent.providers.badAddress')}
        onChange={(baseUrl) => change({ baseUrl })}
      />
      <SecretInput label={t('agent.providers.key')} isStored={hasKey} value={key} onChange={setKey} />
      <Stack direction="row" sx={{ gap: 1, alignItems: 'start' }}>
        <Autocomplete
          multiple
          freeSolo
          fullWidth
          openOnFocus
          disableClearable
          size="small"
          options={offered.map(({ id }) => id)}
          value={ids}
          inputValue={typed}
          onInputChange={(_event, text) => setTyped(text)}
          onChange={(_event, chosen) => change({ models: modelsNamed(chosen) })}
          renderInput={(field) => (
            <TextField {...field} label={t('agent.models.title')} helperText={t('agent.providers.modelsHint')} />
          )}
        />
        <Button variant="outlined" disabled={!canList || action.isBusy} onClick={() => trial(list)}>
          {t('agent.providers.list')}
        </Button>
      </Stack>
      {provider.models.map((model, index) => (
        <ModelFields
          key={model.id}
          model={model}
          onChange={(next) => change({ models: provider.models.with(index, next) })}
        />
      ))}
      {success && <Alert severity="success">{success}</Alert>}
    </AppDialog>
  );
}
