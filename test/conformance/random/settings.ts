export const PROJECTS = Number(process.env.RANDOM_PROJECTS ?? 100);
export const SEED = Number(process.env.RANDOM_SEED ?? 1);

/** How long a test takes is up to whoever set the number of projects. */
export const NO_TIME_LIMIT = { timeout: 0 };
