import LinearProgress from '@mui/material/LinearProgress';
import { useEffect, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Subject, takeUntil } from 'rxjs';
import { readRemote, repositoryName } from '../../domain/git-remote.ts';
import { useApp } from '../app-context.ts';
import { TextInput } from '../components/form-fields.tsx';
import { AddForm, type AddTabProps } from '../workspaces/add-form.tsx';
import { NewFolderFields } from '../workspaces/new-folder-fields.tsx';

export default function CloneForm({ onAdded, onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const { services, info } = useApp();
  const [address, setAddress] = useState('');
  const [token, setToken] = useState('');
  const [ownName, setOwnName] = useState<string>();
  const [parentFolder, setParentFolder] = useState(info.wikisFolder);
  const [percent, setPercent] = useState<number>();
  // Leaving the form cancels the clone.
  const [left$] = useState(() => new Subject<void>());
  useEffect(() => () => left$.next(), [left$]);

  const name = ownName ?? repositoryName(address);
  const submit = (): Promise<void> => {
    setPercent(undefined);
    return services.sync
      .clone$({ address, token: token.trim() || null, name, parentFolder })
      .pipe(takeUntil(left$))
      .forEach((event) => ('workspaceId' in event ? onAdded(event.workspaceId) : setPercent(event.percent)));
  };
  return (
    <AddForm
      label={t('git.clone.submit')}
      isComplete={[address, name, parentFolder].every((text) => text.trim() !== '')}
      submit={submit}
      onClose={onClose}
      progress={
        <LinearProgress
          aria-label={t('git.steps.fetching')}
          variant={percent === undefined ? 'indeterminate' : 'determinate'}
          value={percent}
        />
      }
    >
      <TextInput
        autoFocus
        spellCheck={false}
        label={t('git.remote.address')}
        placeholder={t('git.remote.example')}
        helperText={t('git.clone.hint')}
        value={address}
        onChange={setAddress}
      />
      {readRemote(address.trim()).kind === 'http' && (
        <TextInput
          type="password"
          autoComplete="off"
          label={t('git.remote.token')}
          helperText={t('git.clone.tokenHint')}
          value={token}
          onChange={setToken}
        />
      )}
      <NewFolderFields name={name} onName={setOwnName} parentFolder={parentFolder} onParentFolder={setParentFolder} />
    </AddForm>
  );
}
