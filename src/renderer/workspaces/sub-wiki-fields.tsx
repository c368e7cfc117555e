import { useRef, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { RoutingRules } from '../../contracts/notes.ts';
import { useApp } from '../app-context.ts';
import { FolderField } from '../components/folder-field.tsx';
import { CheckField, TextInput } from '../components/form-fields.tsx';
import { MONOSPACE } from '../theme.ts';

const NO_RULES: RoutingRules = { tags: [], tagTree: false, filter: '' };

/** While they are edited, the tags are the lines of a text box, empty ones too. */
export const tidyRules = (rules: RoutingRules): RoutingRules => ({
  ...rules,
  tags: rules.tags.map((tag) => tag.trim()).filter((tag) => tag !== ''),
});

export function RulesFields({
  rules,
  onChange,
}: {
  rules: RoutingRules;
  onChange: (rules: RoutingRules) => void;
}): ReactNode {
  const { t } = useTranslation();
  return (
    <>
      <TextInput
        multiline
        label={t('workspaces.subWikis.tags')}
        helperText={t('workspaces.subWikis.tagsHint')}
        value={rules.tags.join('\n')}
        onChange={(typed) => onChange({ ...rules, tags: typed.split('\n') })}
      />
      <CheckField
        label={t('workspaces.subWikis.tagTree')}
        isOn={rules.tagTree}
        onChange={(tagTree) => onChange({ ...rules, tagTree })}
      />
      <TextInput
        multiline
        spellCheck={false}
        label={t('workspaces.subWikis.filter')}
        helperText={t('workspaces.subWikis.filterHint')}
        value={rules.filter}
        onChange={(filter) => onChange({ ...rules, filter })}
        slotProps={{ htmlInput: { style: { fontFamily: MONOSPACE } } }}
      />
    </>
  );
}

export interface NewSubWiki {
  fields: ReactNode;
  isComplete: boolean;
  /** Gives how many notes moved. */
  add: (workspaceId: string) => Promise<number>;
}

/** The form for a sub-wiki. A folder that TidGi has used brings its rules, unless the user has written some. */
export function useNewSubWiki(): NewSubWiki {
  const { t } = useTranslation();
  const { subWikis } = useApp().services;
  const [folder, setFolder] = useState('');
  const [written, setWritten] = useState<RoutingRules>();
  const [suggested, setSuggested] = useState<RoutingRules | null>(null);
  const latest = useRef('');
  const rules = written ?? suggested ?? NO_RULES;
  const changeFolder = (path: string): void => {
    setFolder((latest.current = path));
    void subWikis
      .suggestRules(path)
      .catch(() => null)
      .then((found) => latest.current === path && setSuggested(found));
  };
  return {
    isComplete: folder.trim() !== '',
    add: (workspaceId) => subWikis.add(workspaceId, folder, tidyRules(rules)),
    fields: (
      <>
        <FolderField
          autoFocus
          label={t('workspaces.subWikis.folder')}
          hint={t('workspaces.subWikis.folderHint')}
          value={folder}
          onChange={changeFolder}
        />
        <RulesFields rules={rules} onChange={setWritten} />
      </>
    ),
  };
}
