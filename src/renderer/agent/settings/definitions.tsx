import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { GENERAL, isBuiltIn, type Definition } from '../../../domain/agent/definitions.ts';
import { useApp } from '../../app-context.ts';
import { definitionsOf } from '../names.ts';
import { DefinitionDialog } from './definition-dialog.tsx';
import { AddButton, ItemRow, WithSettings } from './fields.tsx';

/** A built-in definition cannot be changed, so that a release can improve it. It opens as a copy. */
export default function Definitions(): ReactNode {
  const { t } = useTranslation();
  const { agentSettings } = useApp().services;
  const [open, setOpen] = useState<Definition>();
  const copy = (definition: Definition): void => setOpen({ ...definition, id: crypto.randomUUID(), name: '' });
  return (
    <WithSettings>
      {(settings) => (
        <Stack spacing={1}>
          {definitionsOf(settings, t).map((definition) => {
            const { id, name, prompts } = definition;
            return isBuiltIn(id) ? (
              <ItemRow
                key={id}
                name={name}
                detail={id === GENERAL.id ? t('agent.definitions.generalText') : t('agent.definitions.plannerText')}
                editLabel={t('agent.message.copy')}
                onEdit={() => copy(definition)}
              />
            ) : (
              <ItemRow
                key={id}
                name={name}
                detail={prompts.join(' ').slice(0, 200)}
                onEdit={() => setOpen(definition)}
                remove={() => agentSettings.remove('definitions', id)}
              />
            );
          })}
          <AddButton label={t('agent.definitions.add')} onClick={() => copy(GENERAL)} />
          {open && <DefinitionDialog first={open} settings={settings} onClose={() => setOpen(undefined)} />}
        </Stack>
      )}
    </WithSettings>
  );
}
