import { pragmaRule } from './pragma-rule.ts';

export const name = 'importcustom';
export const types = { pragma: true };
export const { init, parse } = pragmaRule('importcustom');
