import Stack from '@mui/material/Stack';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { RANGES } from '../../../domain/agent/catalogue.ts';
import type { Definition, ToolSettings } from '../../../domain/agent/definitions.ts';
import type { ApprovalMode } from '../../../domain/agent/rules.ts';
import { CheckField } from '../../components/form-fields.tsx';
import { FieldRow, MenuField, NumberField } from './fields.tsx';
import { modeOptions, RULE_KEYS, toolLabel } from './tool-rows.tsx';

type Tools = Definition['tools'];

export function DefinitionTools({ tools, onChange }: { tools: Tools; onChange: (tools: Tools) => void }): ReactNode {
  const { t } = useTranslation();
  return RULE_KEYS.map((name) => {
    const { [name]: own, ...others } = tools;
    const change = (part: Partial<ToolSettings>): void =>
      onChange({ ...others, [name]: { mode: null, duration: null, ...own, ...part } });
    return (
      <Stack key={name} role="group" aria-label={toolLabel(name, t)} sx={{ pt: 0.5 }}>
        <FieldRow>
          <CheckField
            label={toolLabel(name, t)}
            sx={{ m: 0 }}
            isOn={Boolean(own)}
            onChange={(isOn) => (isOn ? change({}) : onChange(others))}
          />
          {own && (
            <>
              <MenuField<ApprovalMode | ''>
                label={t('agent.rules.mode')}
                value={own.mode ?? ''}
                options={[['', t('agent.definitions.usual')], ...modeOptions(t)]}
                onChange={(mode) => change({ mode: mode || null })}
              />
              <NumberField
                label={t('agent.definitions.duration')}
                value={own.duration}
                range={RANGES.duration}
                onChange={(duration) => change({ duration })}
                onClear={() => change({ duration: null })}
              />
            </>
          )}
        </FieldRow>
      </Stack>
    );
  });
}
