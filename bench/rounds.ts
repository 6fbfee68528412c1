/** `ROUNDS=1 npm run bench` gives a quick look. */
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

if (!Number.isInteger(ROUNDS) || ROUNDS < 1)
  throw new Error(`ROUNDS must be a whole number from 1 up, not "${process.env.ROUNDS}".`);
