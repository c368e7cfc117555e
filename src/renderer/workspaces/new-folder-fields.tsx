import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { FolderField } from '../components/folder-field.tsx';
import { TextInput } from '../components/form-fields.tsx';

interface Props {
  autoFocus?: boolean;
  name: string;
  onName: (name: string) => void;
  parentFolder: string;
  onParentFolder: (folder: string) => void;
}

/** Asks what a wiki that has no folder yet is called, and where its folder goes. */
export function NewFolderFields({ autoFocus, name, onName, parentFolder, onParentFolder }: Props): ReactNode {
  const { t } = useTranslation();
  return (
    <>
      <TextInput
        autoFocus={autoFocus}
        label={t('workspaces.name')}
        value={name}
        onChange={onName}
        slotProps={{ htmlInput: { maxLength: 200 } }}
      />
      <FolderField
        label={t('workspaces.add.location')}
        hint={t('workspaces.add.locationHint')}
        value={parentFolder}
        onChange={onParentFolder}
      />
    </>
  );
}
