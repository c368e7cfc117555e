export type Format = (value: number) => string;

/** Chromium reports no shorter task. */
export const SHORTEST_TASK_MS = 50;

const number: Format = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 1 : 0 });

export const time: Format = (ms) => (ms < 1000 ? `${number(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`);
export const task: Format = (ms) => (ms < SHORTEST_TASK_MS ? `< ${time(SHORTEST_TASK_MS)}` : time(ms));
export const megabytes: Format = (value) => `${number(value)} MB`;
export const percent: Format = (value) => `${number(value)}%`;
export const times: Format = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
