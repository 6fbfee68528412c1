// `rx-tau run`: serves a panel that a file or a program describes.
import { Console } from 'node:console';
import { unknown } from 'io-ts';
import { devices, serve, type Server } from '../..';
import { type Document, findUnset } from '../../data/document';
import { type Data, fieldOf, formatFault, VERSION } from '../../data/faults';
import { OUTPUT, OWNER, Panel } from '../../data/panel';
import { tryLayout } from '../../data/trial';
import { messageOf, printable } from '../../protocol/errors';
import { ownErrors } from '../../server/report';
import { fileStore, redisStore, type Store } from '../../store';
import { Commands } from './commands';
import { LiveFile } from './live-file';
import { loadFile, savesOf } from './panel-file';
import { type Program, startProgram } from './program';
import { readRequest, type Settings, toSettings } from './settings';
import { Talk } from './talk';
import { echo, warn } from './terminal';
import { Uploads } from './uploads';

/** Gives the file's document, or names each of its faults. */
export async function check(file: string): Promise<Document | undefined> {
  const { document, faults } = await loadFile(file);
  for (const fault of faults) await echo(process.stderr, `${printable(fault)}\n`);
  return document;
}

async function openStore(
  { keep, store: place, options }: Settings,
  state: Data,
  panel: Panel,
): Promise<Store | undefined> {
  if (keep.length === 0) return undefined;
  const store = await (/^rediss?:/.test(place)
    ? redisStore(place, { prefix: options.name })
    : fileStore(place));
  store.error$.subscribe(({ message }) => warn(message));
  for (const name of keep)
    panel.keys.adopt(name, await store.state(name, unknown, fieldOf(state, name) ?? null), store);
  return store;
}

/** The errors that a line or a file can cause. */
const DATA_FAULTS = /^(app-failed|bad-(layout|picture|value)|binding-failed|handler-failed)$/;

function reportFaults(server: Server, panel: Panel, talk: Talk | undefined): void {
  // Each phone meets the same fault, and a wrong value may come many times a second.
  const recent = new Set<string>();
  function isNew(text: string): boolean {
    if (recent.has(text)) return false;
    if (recent.add(text).size === 1) setTimeout(() => recent.clear(), 1000);
    return true;
  }
  server.error$.subscribe((error) => {
    const { code, message } = error;
    if (DATA_FAULTS.test(code) || (code === 'limit' && message.includes('limits.layout')))
      panel.fault$.next({ path: [], message });
    else if (ownErrors.has(error) && isNew(message)) warn(message);
  });
  panel.fault$.subscribe((fault) => {
    const text = formatFault(fault);
    if (!isNew(text)) return;
    if (talk) talk.refuse(fault);
    else warn(text);
  });
}

/** Resolves with the code to exit with. */
export async function run(args: readonly string[]): Promise<number> {
  const request = readRequest(args);
  const { file } = request;
  const document = file === undefined ? undefined : await check(file);
  if (file !== undefined && !document) return 1;
  const settings = toSettings(request, document);
  // With `-`, stdout carries only events.
  if (request.program === '-') globalThis.console = new Console(process.stderr);
  // Their reader may close them before this process ends.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  const [commands, uploads] = [new Commands(), new Uploads()];
  const panel: Panel = new Panel(settings.roles, {
    run: (...call) => commands.run(...call),
    saveFile: (upload) => uploads.save(upload),
    devices: () => devices(server),
    alarm: (...call) => server.alarm(...call),
  });
  const store = await openStore(settings, document?.state ?? {}, panel);
  const valueOf = (name: string): unknown => panel.keys.get(name).value$.value;
  const firstLayout = {
    type: 'column',
    children: [{ type: 'log', lines: { bind: OUTPUT }, keep: 1000 }],
  };
  if (request.program) panel.show(OWNER, tryLayout(firstLayout, [], { folder: '.' }).plan);

  const server: Server = await serve(settings.options, panel.app);
  const urls = Object.fromEntries(settings.roles.map((role) => [role, server.urlFor(role)]));
  for (const [role, url] of Object.entries(urls))
    console.log('%s', printable(`  ${`As ${role}`.padEnd(13)} ${url}`));

  const program: Program = startProgram(request.program);
  const talk = program.events && new Talk(panel, program.events);
  reportFaults(server, panel, talk);
  if (document && !talk) for (const fault of findUnset(document)) warn(formatFault(fault));
  const live = document && new LiveFile(panel, document, settings.keep);
  const saves =
    file === undefined ? undefined : savesOf(file).subscribe((loaded) => live?.take(loaded));
  commands.ended$.subscribe(() => live?.refreshPolls());

  const named = [...settings.keep, ...Object.keys(document?.state ?? {})];
  const state = Object.fromEntries(named.map((name) => [name, valueOf(name)]));
  talk?.send({ event: 'ready', version: VERSION, url: server.url, urls, state, time: Date.now() });
  server.alarm$.subscribe(({ name, connection }) => {
    if (connection) panel.tell(connection, { event: 'acknowledge', alarm: name });
  });
  const { code, note } = await program.follow(talk);

  saves?.unsubscribe();
  await Promise.all([server.close({ note }), commands.close(), live?.close()]);
  await uploads.close();
  const isSaved = await store?.close().then(
    () => true,
    (error) => (warn(messageOf(error)), false),
  );
  return isSaved === false ? code || 1 : code;
}
