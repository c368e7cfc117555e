import FormGroup from '@mui/material/FormGroup';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { BuildResult, BuildTarget } from '../../contracts/transfer.ts';
import { useApp } from '../app-context.ts';
import type { WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { FolderField } from '../components/folder-field.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { EmptyState, WhenLoaded } from '../components/states.tsx';
import { useCall } from '../hooks.ts';
import { Choice, JobDialog } from './job-parts.tsx';
import { useJob } from './use-job.ts';

export default function BuildDialog({ workspace, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { transfer } = useApp().services;
  const job = useJob<BuildResult>();
  const known = useCall(transfer.targets, workspace.id);
  const [ticked, setTicked] = useState<string[]>();
  const [answers, setAnswers] = useState<Record<string, string>>({});
  const [output, setOutput] = useState('');
  const chosen = (known.value ?? []).filter(({ name }, index) => ticked?.includes(name) ?? index === 0);
  const targets = chosen.map(({ name }) => name);
  const prompts = new Map(chosen.flatMap((target) => target.prompts).map((prompt) => [prompt.id, prompt]));

  const renderForm = (all: BuildTarget[]): ReactNode =>
    all.length === 0 ? (
      <EmptyState title={t('transfer.build.empty')} text={t('transfer.build.emptyHint')} />
    ) : (
      <>
        <FormGroup role="group" aria-label={t('transfer.build.targets')}>
          {all.map(({ name }) => (
            <Choice
              key={name}
              label={name}
              isOn={targets.includes(name)}
              onChange={(isOn) => setTicked(isOn ? [...targets, name] : targets.filter((other) => other !== name))}
            />
          ))}
        </FormGroup>
        {[...prompts.values()].map(({ id, prompt, default: preset }) => (
          <TextInput
            key={id}
            label={prompt}
            value={answers[id] ?? preset}
            onChange={(typed) => setAnswers({ ...answers, [id]: typed })}
          />
        ))}
        <FolderField
          label={t('transfer.build.output')}
          hint={t('transfer.build.outputHint')}
          value={output}
          onChange={setOutput}
        />
      </>
    );
  const start = (): void =>
    job.start(transfer.build$(workspace.id, { targets, answers, output: output.trim() || undefined }));
  return (
    <JobDialog
      title={t('transfer.build.title', { name: workspace.name })}
      job={job}
      onClose={onClose}
      submit={
        known.value?.length
          ? { label: t('transfer.build.start'), disabled: targets.length === 0, onSubmit: start }
          : undefined
      }
      describe={(result) => ({
        path: result.folder,
        lines: [t('transfer.build.done', { targets: result.targets.join(', '), path: result.folder })],
      })}
    >
      <WhenLoaded data={known}>{renderForm}</WhenLoaded>
    </JobDialog>
  );
}
