// Runs the specs in groups, two at a time, since they mostly wait. Mocha's own parallel mode would
// start the browsers anew for each file. With --quick, it runs only the quick groups, which need
// nothing but Node, and all at once. Other arguments go to mocha.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { readdirSync } = require('node:fs');
const { join, sep } = require('node:path');
const { PassThrough } = require('node:stream');
const { pipeline } = require('node:stream/promises');

const root = join(__dirname, '..');

/** A spec is in the first group that matches its path. The longest come first, to end together. */
const GROUPS = [
  { name: 'Three engines', path: /\.engines\.spec/ },
  { name: 'Chromium', path: /^browser\// },
  { name: 'The package and the docs', path: /^[^/]*$/ },
  { name: 'Programs and Redis', path: /^(demos|cli)\/|\/(redis|ntfy)/ },
  { name: 'Types, fuzzing and leaks', path: /\b(types|fuzz|leaks)\.spec/ },
  { name: 'Servers and transports', path: /^(server|transport)\//, isQuick: true },
  {
    name: 'Files, pictures and the store',
    path: /^(disk|picture|store)\/|(up|down)load/,
    isQuick: true,
  },
  { name: 'The rest', path: /^/, isQuick: true },
];

const specs = readdirSync(join(root, 'spec'), { recursive: true })
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => file.endsWith('.spec.ts'))
  .sort();
const specsOf = (group) =>
  specs.filter((file) => GROUPS.find(({ path }) => path.test(file)) === group);

/** Gives whether all of the group's specs passed. */
async function run({ files, output }, flags) {
  const mocha = [require.resolve('mocha/bin/mocha.js'), ...flags, ...files];
  const child = spawn(process.execPath, mocha, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'] });
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (data) => output.write(data));
  const [code] = await once(child, 'close');
  output.end();
  return code === 0;
}

async function main(args) {
  const flags = args.filter((arg) => arg !== '--quick');
  if (process.stdout.isTTY) flags.push('--color');
  const jobs = GROUPS.filter(({ isQuick }) => isQuick || !args.includes('--quick')).map(
    (group) => ({
      name: group.name,
      files: specsOf(group).map((file) => `spec/${file}`),
      output: new PassThrough(),
    }),
  );

  const [waiting, failed] = [[...jobs], []];
  async function work() {
    for (let job; (job = waiting.shift());) if (!(await run(job, flags))) failed.push(job.name);
  }
  const working = Promise.all(
    Array.from({ length: args.includes('--quick') ? jobs.length : 2 }, work),
  );
  // One group's output at a time, while the others' is held back.
  for (const { name, output } of jobs) {
    console.log(`== ${name} ==`);
    await pipeline(output, process.stdout, { end: false });
  }
  await working;
  console.log(failed.length > 0 ? `Specs failed in: ${failed.join('; ')}.` : 'All specs passed.');
  if (failed.length > 0) process.exitCode = 1;
}

void main(process.argv.slice(2));
