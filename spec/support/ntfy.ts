import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { condaProgram } from './conda';
import { tempFolder } from './hooks';
import { freePort } from './http';
import { launch } from './program';
import { until } from './wait';

export const NTFY_TOKEN = 'tk_0123456789abcdefghijklmnopqrs';
/** A bcrypt hash has this form. No test logs in with a password. */
const NO_PASSWORD = `$2a$10$${'a'.repeat(53)}`;

let found;

/** Gives the path of ntfy: the one that NTFY names, or conda-forge's if micromamba is here. */
export const findNtfy = () => (found ??= process.env.NTFY ?? condaProgram('ntfy', 'ntfy'));

/** A real ntfy on loopback, with no upstream server, that takes only `NTFY_TOKEN`. */
export async function startNtfy(command) {
  const [port, folder] = [await freePort(), tempFolder()];
  const config = {
    'listen-http': `127.0.0.1:${port}`,
    'auth-file': join(folder, 'users.db'),
    'auth-default-access': 'deny-all',
    'auth-users': [`kiln:${NO_PASSWORD}:admin`],
    'auth-tokens': [`kiln:${NTFY_TOKEN}`],
  };
  // JSON is YAML too. The environment is left out, since it could name an upstream server.
  writeFileSync(join(folder, 'server.yml'), JSON.stringify(config));
  const program = launch(command, ['serve', '--config', join(folder, 'server.yml')], { env: {} });
  const origin = `http://127.0.0.1:${port}`;
  await until(async () => {
    if (program.child.exitCode !== null) throw new Error(program.output);
    return (await fetch(`${origin}/v1/health`)).ok;
  });

  async function messages() {
    const headers = { authorization: `Bearer ${NTFY_TOKEN}` };
    const text = await (await fetch(`${origin}/topic/json?poll=1`, { headers })).text();
    return text
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }
  return { url: `${origin}/topic`, messages };
}
