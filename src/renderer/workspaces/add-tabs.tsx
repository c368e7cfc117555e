import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { TidgiImport } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { FolderField } from '../components/folder-field.tsx';
import { menuItems, TextInput } from '../components/form-fields.tsx';
import { ErrorAlert } from '../components/states.tsx';
import { useCall } from '../hooks.ts';
import { AddForm, type AddTabProps } from './add-form.tsx';
import { NewFolderFields } from './new-folder-fields.tsx';
import { useNewSubWiki } from './sub-wiki-fields.tsx';

export function NewWikiForm({ onAdded, onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const { services, info } = useApp();
  const [name, setName] = useState('');
  const [parentFolder, setParentFolder] = useState(info.wikisFolder);
  const submit = async (): Promise<void> => onAdded((await services.workspaces.create({ name, parentFolder })).id);
  return (
    <AddForm
      label={t('workspaces.add.create')}
      isComplete={name.trim() !== '' && parentFolder.trim() !== ''}
      submit={submit}
      onClose={onClose}
    >
      <NewFolderFields
        autoFocus
        name={name}
        onName={setName}
        parentFolder={parentFolder}
        onParentFolder={setParentFolder}
      />
    </AddForm>
  );
}

export function ExistingFolderForm({ onAdded, onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const { services } = useApp();
  const [folder, setFolder] = useState('');
  const submit = async (): Promise<void> => onAdded((await services.workspaces.addFolder(folder)).id);
  return (
    <AddForm label={t('app.open')} isComplete={folder.trim() !== ''} submit={submit} onClose={onClose}>
      <FolderField
        autoFocus
        label={t('workspaces.add.folder')}
        hint={t('workspaces.add.folderHint')}
        value={folder}
        onChange={setFolder}
      />
    </AddForm>
  );
}

export function SubWikiForm({ workspaces, current, onAdded, onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const [mainId, setMainId] = useState((current ?? workspaces[0])?.id ?? '');
  const { fields, isComplete, add } = useNewSubWiki();
  return (
    <AddForm
      label={t('workspaces.subWikis.add')}
      isComplete={isComplete && mainId !== ''}
      submit={() => add(mainId).then(() => onAdded(mainId))}
      onClose={onClose}
    >
      <Typography color="textSecondary">{t('workspaces.subWikis.about')}</Typography>
      <TextInput select label={t('workspaces.subWikis.main')} value={mainId} onChange={setMainId}>
        {menuItems(workspaces.map(({ id, name }) => [id, name]))}
      </TextInput>
      {fields}
    </AddForm>
  );
}

export function TidgiForm({ onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const { workspaces } = useApp().services;
  const found = useCall(workspaces.findTidgi).value;
  const [typed, setTyped] = useState<string>();
  const [result, setResult] = useState<TidgiImport>();
  const path = typed ?? found ?? '';
  if (!result) {
    return (
      <AddForm
        label={t('workspaces.tidgi.import')}
        isComplete={path.trim() !== ''}
        submit={() => workspaces.importTidgi(path).then(setResult)}
        onClose={onClose}
      >
        <Typography color="textSecondary">{t('workspaces.tidgi.about')}</Typography>
        <FolderField
          label={t('workspaces.tidgi.path')}
          hint={found ? undefined : t('workspaces.tidgi.pathHint')}
          value={path}
          onChange={setTyped}
        />
      </AddForm>
    );
  }
  const { skipped, ...counts } = result;
  return (
    <Stack spacing={2}>
      <Alert severity="success">{t('workspaces.tidgi.done', counts)}</Alert>
      {skipped.map(({ name, error }, index) => (
        <ErrorAlert key={index} severity="warning" title={name} error={error} />
      ))}
      <Button autoFocus variant="contained" onClick={onClose} sx={{ alignSelf: 'flex-end' }}>
        {t('app.close')}
      </Button>
    </Stack>
  );
}
