import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { WhenLoaded } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useCall } from '../hooks.ts';
import { Choice } from './controls.tsx';
import type { ControlProps, Section } from './section.ts';

function LogViewer({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const files = useCall(services.logs.files);
  const [chosen, setChosen] = useState<string>();
  const name = chosen ?? files.value?.[0] ?? '';
  const log = useCall(services.logs.read, name);
  const block = useRef<HTMLElement>(null);
  useEffect(() => void block.current?.scrollTo(0, block.current.scrollHeight), [log.value]);
  const refresh = (): void => {
    files.reload();
    log.reload();
  };
  return (
    <Stack spacing={1}>
      <Stack direction="row" sx={{ gap: 1, flexWrap: 'wrap' }}>
        <Choice
          label={t('preferences.logs.file')}
          value={name}
          options={(files.value ?? []).map((file) => [file, file] as const)}
          onChange={setChosen}
        />
        <Button variant="outlined" onClick={refresh}>
          {t('preferences.logs.refresh')}
        </Button>
        <Button onClick={() => attempt(services.logs.reveal())}>{t('commands.names.reveal')}</Button>
      </Stack>
      <WhenLoaded data={log}>
        {(text) => <TextBlock ref={block} label={label} maxHeight={420} text={text || t('preferences.logs.empty')} />}
      </WhenLoaded>
    </Stack>
  );
}

export const logs: Section = {
  id: 'logs',
  title: 'preferences.logs.title',
  rows: [{ label: 'preferences.logs.viewer', hint: 'preferences.logs.hint', isWide: true, Control: LogViewer }],
};
