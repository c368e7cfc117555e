import Alert from '@mui/material/Alert';
import Box from '@mui/material/Box';
import ListItemText from '@mui/material/ListItemText';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { LeftOut, PublishReport, Support } from '../../contracts/transfer.ts';

const MOST_SHOWN = 2000;

interface Row {
  title: string;
  remark?: string;
}

function Rows({ heading, rows, isOpen }: { heading: string; rows: Row[]; isOpen?: boolean }): ReactNode {
  const { t } = useTranslation();
  return (
    rows.length > 0 && (
      <Box component="details" open={isOpen} sx={{ borderTop: 1, borderColor: 'divider', py: 1 }}>
        <Typography component="summary" sx={{ cursor: 'pointer', fontWeight: 600 }}>
          {`${heading} (${rows.length})`}
        </Typography>
        <Box
          component="ul"
          tabIndex={0}
          aria-label={heading}
          sx={{ maxHeight: 220, overflow: 'auto', listStyle: 'none', m: 0, pl: 2 }}
        >
          {rows.slice(0, MOST_SHOWN).map(({ title, remark }, index) => (
            <li key={index}>
              <ListItemText primary={title} secondary={remark} sx={{ overflowWrap: 'anywhere' }} />
            </li>
          ))}
          {rows.length > MOST_SHOWN && <li>{t('transfer.more', { number: rows.length - MOST_SHOWN })}</li>}
        </Box>
      </Box>
    )
  );
}

/** What publishing would make public, with what deserves a second look on top. */
export function Report({ report }: { report: PublishReport }): ReactNode {
  const { t } = useTranslation();
  const plain = (titles: string[]): Row[] => titles.map((title) => ({ title }));
  const explained = ({ title, reason, plugin }: (Support & { plugin?: string }) | LeftOut): Row => ({
    title,
    remark: t(`transfer.publish.copy.${reason}`, { plugin }),
  });
  const findings = report.findings.map(({ title, kind, excerpt }) => ({
    title,
    remark: t(`transfer.publish.kinds.${kind}`, { excerpt }),
  }));
  const transcluded = report.transcluded.map(({ title, into, fields }) => ({
    title,
    remark: t('transfer.publish.into', {
      fields: fields.join(', '),
      titles: into.slice(0, 5).join(', ') + (into.length > 5 ? '…' : ''),
    }),
  }));
  const keptOut = report.keptOut.map(({ title, reason, detail }) => ({
    title,
    remark: t(`transfer.publish.reasons.${reason}`, { detail }),
  }));
  // What was kept out on a mere suspicion is news to the user.
  const hasSurprise = report.keptOut.some(({ reason }) => ['privateCopy', 'lookalike', 'damaged'].includes(reason));
  return (
    <>
      <Alert severity={findings.length > 0 ? 'warning' : 'info'}>
        <div>{t('transfer.publish.summary', { count: report.titles.length })}</div>
        {report.withheld > 0 && <div>{t('transfer.publish.withheld', { number: report.withheld })}</div>}
        {findings.length === 0 && <div>{t('transfer.publish.nothingToCheck')}</div>}
      </Alert>
      <Stack>
        <Rows isOpen heading={t('transfer.publish.findings')} rows={findings} />
        <Rows isOpen heading={t('transfer.publish.transcluded')} rows={transcluded} />
        <Rows
          isOpen={findings.length + transcluded.length === 0}
          heading={t('transfer.publish.titles')}
          rows={plain(report.titles)}
        />
        <Rows isOpen={hasSurprise} heading={t('transfer.publish.keptOut')} rows={keptOut} />
        <Rows heading={t('transfer.publish.attachments')} rows={plain(report.attachments)} />
        <Rows heading={t('transfer.publish.supporting')} rows={report.supporting.map(explained)} />
        <Rows heading={t('transfer.publish.copy.leftOut')} rows={report.leftOut.map(explained)} />
      </Stack>
    </>
  );
}
