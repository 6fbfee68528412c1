// What the arguments of `rx-tau run` ask for.
import { readFileSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { parseArgs } from 'node:util';
import type { ServeOptions } from '../..';
import type { Document } from '../../data/document';
import { messageOf, quote } from '../../protocol/errors';
import { nameFromScript } from '../../server/options';
import { FLAGS, misuse, toOptions } from '../flags';

const RUN_FLAGS = {
  ...FLAGS,
  name: { type: 'string' },
  role: { type: 'string', multiple: true },
  cert: { type: 'string' },
  'cert-key': { type: 'string' },
  ntfy: { type: 'string' },
  store: { type: 'string' },
  keep: { type: 'string', multiple: true },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof RUN_FLAGS }>>['values'];

export interface Request {
  readonly flags: Flags;
  readonly file?: string;
  /** The program to start, or `-` for the one that started us. */
  readonly program?: readonly string[] | '-';
}

export function readRequest(args: readonly string[]): Request {
  const dashes = args.indexOf('--');
  const [ours, theirs] = dashes < 0 ? [args] : [args.slice(0, dashes), args.slice(dashes + 1)];
  const { values: flags, positionals } = parseArgs({
    args: [...ours],
    options: RUN_FLAGS,
    allowPositionals: true,
  });
  const [file, other] = positionals.filter((each) => each !== '-');
  const isPiped = positionals.includes('-');
  if (other !== undefined)
    throw misuse(
      `run takes one file, so ${quote(other)} is one too many. A program goes after --.`,
    );
  if (file && /\.(py|sh|rb|[cm]?js|exe)$/.test(file))
    throw misuse(
      `A program goes after --, as in: rx-tau run -- python3 kiln.py. ${quote(file)} is no panel's file.`,
    );
  if (theirs && isPiped) throw misuse('Give - or a program, but not both.');
  if (theirs ? !theirs[0] : !file && !isPiped)
    throw misuse('run needs a file, or -, or a program after --.');
  if (!flags.cert !== !flags['cert-key']) throw misuse('--cert and --cert-key go together.');
  return { flags, file, program: isPiped ? '-' : theirs };
}

/** The pairing key is kept under this name, so `python3 kiln.py` is "kiln" and not "python3". */
function nameOf({ file, program }: Request): string {
  if (file) return parse(file).name;
  if (program === '-') return basename(process.cwd()) || 'rx-tau';
  const [first, ...rest] = program ?? [];
  return nameFromScript(rest.find((each) => /^[^-\s]\S*\.[a-z]{1,4}$/.test(each)) ?? first);
}

function readPem(flag: string, path = ''): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw misuse(`The file of ${flag} cannot be read: ${messageOf(error)}.`);
  }
}

export interface Settings {
  readonly options: ServeOptions & { readonly name: string };
  readonly roles: readonly string[];
  readonly keep: readonly string[];
  /** A file's path, or the address of Redis. */
  readonly store: string;
}

export function toSettings(request: Request, document: Document | undefined): Settings {
  const { flags, file } = request;
  const roles = [...new Set([...(document?.roles ?? []), ...(flags.role ?? [])])];
  const keep = [...new Set([...(document?.keep ?? []), ...(flags.keep ?? [])])];
  if (roles.length > 0 && flags['no-pairing'])
    throw misuse('With --no-pairing everybody is an owner, so there can be no roles.');
  if (flags.store && keep.length === 0)
    throw misuse('--store needs keys to keep; name each with --keep.');
  const options = { ...toOptions(flags), name: flags.name ?? document?.name ?? nameOf(request) };
  if (roles.length > 0) options.pairing = { roles };
  if (flags.ntfy !== undefined)
    options.ntfy = { url: flags.ntfy, token: process.env.NTFY_TOKEN || undefined };
  if (flags.cert)
    options.tls = {
      cert: readPem('--cert', flags.cert),
      key: readPem('--cert-key', flags['cert-key']),
    };
  const stem = file?.replace(/\.\w+$/, '') ?? options.name.replace(/[^\p{L}\p{N}_-]+/gu, '-');
  return { options, roles, keep, store: flags.store ?? `${stem}.state.json` };
}
