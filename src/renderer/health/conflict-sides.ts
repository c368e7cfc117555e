import { useTranslation } from 'react-i18next';
import { recordOf, type Writer } from '../../domain/conflict-record.ts';
import type { Fields } from '../../domain/fields.ts';
import { otherSide, SIDES, type SideName } from '../../domain/merge/pieces.ts';
import { useDates } from '../hooks.ts';

/** One column of the conflict screen. */
export interface SideLabel {
  /** `mine` is what the note has, and `theirs` what the copy has, whichever device wrote it. */
  name: SideName;
  who: string;
  when: string | undefined;
  keep: string;
}

/** The two columns. If one side was written on this device, it comes first and is "mine", also when it is in the copy. */
export function useSideLabels(copy: Fields, deviceIds: string[]): SideLabel[] {
  const { t } = useTranslation();
  const dates = useDates();
  const { writers } = recordOf(copy);
  const isHere = ({ deviceId }: Writer): boolean => deviceId !== undefined && deviceIds.includes(deviceId);
  const own = SIDES.find((name) => isHere(writers[name]) && !isHere(writers[otherSide(name)]));
  return (own ? [own, otherSide(own)] : SIDES).map((name, column) => {
    const writer = writers[name];
    const place = name === 'mine' ? t('health.conflicts.inUse') : copy.title;
    const elsewhere = writer.deviceId
      ? t('health.conflicts.otherDevice')
      : own
        ? t('health.conflicts.elsewhere')
        : place;
    const ownKeep = column === 0 ? t('health.conflicts.keepMine') : t('health.conflicts.keepTheirs');
    const plainKeep = column === 0 ? t('health.conflicts.keepInUse') : t('health.conflicts.keepOther');
    return {
      name,
      who: isHere(writer) ? t('health.conflicts.thisDevice') : writer.device || elsewhere,
      when: writer.time === undefined ? undefined : dates.format(writer.time),
      keep: own ? ownKeep : plainKeep,
    };
  });
}
