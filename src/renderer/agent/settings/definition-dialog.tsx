import RemoveIcon from '@mui/icons-material/Close';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AgentSettings } from '../../../contracts/agent-settings.ts';
import { RANGES } from '../../../domain/agent/catalogue.ts';
import type { Definition } from '../../../domain/agent/definitions.ts';
import { useApp } from '../../app-context.ts';
import { AppDialog } from '../../components/app-dialog.tsx';
import { TextInput } from '../../components/form-fields.tsx';
import { TextBlock } from '../../components/text-block.tsx';
import { useAction, useStream } from '../../hooks.ts';
import { Fold } from '../fold.tsx';
import { modelKey, modelOf, modelOptions } from '../names.ts';
import { DefinitionTools } from './definition-tools.tsx';
import { AddButton, FieldRow, MenuField, NumberField } from './fields.tsx';

interface DefinitionDialogProps {
  first: Definition;
  settings: AgentSettings;
  onClose: () => void;
}

export function DefinitionDialog({ first, settings, onClose }: DefinitionDialogProps): ReactNode {
  const { t } = useTranslation();
  const { agentSettings, agentTrials, workspaces, window } = useApp().services;
  const all = useStream(workspaces.list$).value;
  const place = useStream(window.place$).value;
  const workspace = all?.find(({ id }) => id === place) ?? all?.[0];
  const [definition, setDefinition] = useState(first);
  const [preview, setPreview] = useState<string>();
  const action = useAction();
  const { name, prompts, plugins } = definition;
  const change = (part: Partial<Definition>): void => setDefinition({ ...definition, ...part });
  const onSubmit = (): void => action.run(() => agentSettings.saveDefinition(definition).then(onClose));
  const showPreview = (id: string): void =>
    action.run(() =>
      agentTrials.previewPrompt({ ...definition, name: name.trim() || definition.id }, id).then(setPreview),
    );
  return (
    <AppDialog
      title={first.name || t('agent.definitions.add')}
      onClose={onClose}
      action={action}
      submit={{ label: t('app.save'), onSubmit, disabled: name.trim() === '' }}
      buttons={workspace && <Button onClick={() => showPreview(workspace.id)}>{t('agent.definitions.preview')}</Button>}
    >
      <TextInput autoFocus label={t('workspaces.name')} value={name} onChange={(name) => change({ name })} />
      {prompts.map((text, index) => (
        <Stack key={index} direction="row" sx={{ alignItems: 'start', gap: 0.5 }}>
          <TextInput
            fullWidth
            multiline
            minRows={2}
            maxRows={10}
            label={t('agent.definitions.prompt', { number: index + 1 })}
            value={text}
            onChange={(typed) => change({ prompts: prompts.with(index, typed) })}
          />
          {prompts.length > 1 && (
            <IconButton
              aria-label={`${t('agent.remove')} ${t('agent.definitions.prompt', { number: index + 1 })}`}
              onClick={() => change({ prompts: prompts.toSpliced(index, 1) })}
            >
              <RemoveIcon fontSize="small" />
            </IconButton>
          )}
        </Stack>
      ))}
      <AddButton label={t('agent.definitions.addPrompt')} onClick={() => change({ prompts: [...prompts, ''] })} />
      <FieldRow>
        <MenuField
          label={t('agent.models.model')}
          value={modelKey(definition.model)}
          options={[['', t('agent.definitions.usual')], ...modelOptions(settings)]}
          onChange={(key) => change({ model: modelOf(key) })}
        />
        <MenuField
          label={t('agent.definitions.handler')}
          value={definition.handlerId}
          options={[
            ['tool-loop', t('agent.definitions.toolLoop')],
            ['single-reply', t('agent.definitions.singleReply')],
          ]}
          onChange={(handlerId) => change({ handlerId })}
        />
        <NumberField
          label={t('agent.definitions.rounds')}
          value={definition.maxRounds}
          range={RANGES.maxRounds}
          onChange={(maxRounds) => change({ maxRounds })}
        />
      </FieldRow>
      <FieldRow>
        <MenuField
          label={t('agent.definitions.format')}
          value={definition.replyFormat}
          options={[
            ['markdown', 'Markdown'],
            ['wikitext', 'WikiText'],
          ]}
          onChange={(replyFormat) => change({ replyFormat })}
        />
        <MenuField
          label={t('agent.definitions.compaction')}
          value={plugins.compaction.strategy}
          options={[
            ['summarise', t('agent.definitions.summarise')],
            ['drop', t('agent.definitions.drop')],
          ]}
          onChange={(strategy) => change({ plugins: { ...plugins, compaction: { strategy } } })}
        />
      </FieldRow>
      <TextInput
        spellCheck={false}
        label={t('agent.definitions.pinned')}
        helperText={t('agent.definitions.pinnedHint')}
        value={plugins.pinnedNotes.filter}
        onChange={(filter) => change({ plugins: { ...plugins, pinnedNotes: { filter } } })}
      />
      <Fold heading={t('agent.context.tools')}>
        <DefinitionTools tools={definition.tools} onChange={(tools) => change({ tools })} />
      </Fold>
      {preview !== undefined && (
        <AppDialog title={t('agent.definitions.preview')} width="md" onClose={() => setPreview(undefined)}>
          <TextBlock label={t('agent.definitions.preview')} text={preview} maxHeight={460} />
        </AppDialog>
      )}
    </AppDialog>
  );
}
