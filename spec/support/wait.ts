// Taken at load, so that waiting still works while a test fakes the timers.
const [realTimeout, realImmediate, now] = [setTimeout, setImmediate, Date.now];

/** Polls until `check` gives something truthy, as an assertion of chai does, and gives that. */
export async function until(check, timeoutMs = 10_000) {
  for (const start = now(); ; await new Promise((resolve) => realTimeout(resolve, 4))) {
    let failure = new Error(`Still not so: ${check}`);
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      failure = error;
    }
    if (now() - start > timeoutMs) throw failure;
  }
}

/** Lets the event loop go round a few times. */
export async function turns(count = 3) {
  for (let turn = 0; turn < count; turn++) await new Promise((resolve) => realImmediate(resolve));
}

/** Subscribes, and gives the list that the emissions go into. It is marked `done` on completion. */
export function collect(source) {
  const values = [];
  source.subscribe({
    next: (value) => values.push(value),
    complete: () => Object.defineProperty(values, 'done', { value: true }),
  });
  return values;
}

/** Gives what a promise rejects with, and fails if it resolves. */
export const rejection = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a rejection, but got ${value}`)),
    (error) => error,
  );
