// Forty lamps in rooms, as a phone's settings would show them. It speaks German to a German phone.
import * as icons from 'lucide-static';
import {
  BehaviorSubject,
  combineLatest,
  distinctUntilChanged,
  filter,
  map,
  type Observable,
} from 'rxjs';
import * as tau from '../lib';
import { flags, run } from './support/command-line';
import { de, en, germanWords } from './support/home-texts';
import {
  edit,
  forget,
  type Kind,
  type Lamp,
  lamps$,
  move,
  type Room,
  rooms$,
} from './support/lamps';

const { button, item, label, list, menu, page, pick, stack, toggle } = tau;

const ROOM_ICONS: Record<Room, string> = {
  living: icons.Sofa,
  kitchen: icons.CookingPot,
  bedroom: icons.BedDouble,
  nursery: icons.Baby,
  study: icons.BookOpen,
  bathroom: icons.Bath,
  hall: icons.DoorOpen,
  garden: icons.Trees,
};
const LAMP_ICONS: Partial<Record<Kind, string>> = {
  ceiling: icons.LampCeiling,
  floor: icons.LampFloor,
  reading: icons.Lamp,
  desk: icons.LampDesk,
  wall: icons.LampWallUp,
  night: icons.Moon,
};

const idOf = ({ id }: Lamp): string => id;
const glow = (isOn: boolean): tau.Tone | undefined => (isOn ? 'warning' : undefined);
const switchRoom = (room: Room, isOn: boolean): void =>
  edit((lamp) => lamp.room === room, { isOn });
const lampsIn = (room: Room): Observable<Lamp[]> =>
  lamps$.pipe(map((lamps) => lamps.filter((lamp) => lamp.room === room)));

function app(connection: tau.Connection): void {
  const t = connection.device.language?.startsWith('de') ? de : en;
  const nameOf = (lamp: Lamp): string => lamp.name ?? t.kinds[lamp.kind];
  const change = (id: string, to: Partial<Lamp>): void => edit((lamp) => lamp.id === id, to);
  const watch = (id: string): Observable<Lamp> =>
    lamps$.pipe(
      map((lamps) => lamps.find((lamp) => lamp.id === id)),
      filter(Boolean),
    );

  function rename(id: string): unknown {
    const lamp = lamps$.value.find((each) => each.id === id);
    return connection.dialog({ title: t.rename }, (close) =>
      tau.form(
        {
          value: { name: lamp ? nameOf(lamp) : '' },
          validate: ({ name }) => ({ name: !name.trim() && t.needsName }),
          onSubmit: ({ name }) => close(change(id, { name: name.trim() })),
        },
        (fields) => tau.textInput({ note: t.name, value: fields.name, maxLength: 40 }),
      ),
    );
  }

  const lampItem = (
    lamp$: Observable<Lamp>,
    props: tau.ItemProps<never>,
    control: tau.Element,
  ): tau.Element =>
    item(
      {
        note: lamp$.pipe(map(nameOf)),
        detail: lamp$.pipe(map((lamp) => (lamp.isOn ? t.percent(lamp.brightness) : t.off))),
        icon: pick(lamp$, 'kind').pipe(map((kind) => LAMP_ICONS[kind] ?? icons.Lightbulb)),
        tone: pick(lamp$, 'isOn').pipe(map(glow)),
        ...props,
      },
      control,
    );
  const power = (lamp$: Observable<Lamp>, id: string): tau.Element =>
    toggle({ id: 'power', value: pick(lamp$, 'isOn'), onChange: (isOn) => change(id, { isOn }) });
  const forgetting = (lamp$: Observable<Lamp>, id: string): tau.ButtonProps<never> => ({
    note: t.forget,
    icon: icons.Trash2,
    tone: 'danger',
    confirm: lamp$.pipe(map((lamp) => t.askToForget(nameOf(lamp)))),
    onClick: () => forget(id),
  });

  const query$ = new BehaviorSubject('');
  const sections$ = combineLatest([rooms$, lamps$, query$], (rooms, lamps, query) => {
    const words = query.toLowerCase().split(' ');
    const found = lamps.filter((lamp) =>
      words.every((word) =>
        `${t.roomNames[lamp.room]} ${nameOf(lamp)}`.toLowerCase().includes(word),
      ),
    );
    return rooms
      .map((room) => ({ room, lamps: found.filter((lamp) => lamp.room === room) }))
      .filter(({ lamps }) => lamps.length > 0);
  });
  const allLamps = stack(
    tau.textInput({ id: 'search', placeholder: t.search, value: query$ }),
    list({ items: sections$, key: ({ room }) => room, empty: label(t.noMatch) }, (section$, room) =>
      tau.card(
        { title: t.roomNames[room] },
        list({ items: pick(section$, 'lamps'), key: idOf }, (lamp$, id) =>
          lampItem(lamp$, { goTo: ['lamp', id] }, power(lamp$, id)),
        ),
      ),
    ),
  );

  const allRooms = list(
    { items: rooms$, onMove: (room, before) => move(rooms$, (each) => each, room, before) },
    (_, room) => {
      const lit$ = lampsIn(room).pipe(
        map((lamps) => ({ on: lamps.filter(({ isOn }) => isOn).length, all: lamps.length })),
      );
      return item(
        {
          note: t.roomNames[room],
          detail: lit$.pipe(map(({ on, all }) => t.lit(on, all))),
          icon: ROOM_ICONS[room],
          tone: lit$.pipe(map(({ on }) => glow(on > 0))),
          goTo: ['room', room],
        },
        menu(
          button({ note: t.allOn, icon: icons.Lightbulb, onClick: () => switchRoom(room, true) }),
          button({
            note: t.allOff,
            icon: icons.LightbulbOff,
            onClick: () => switchRoom(room, false),
          }),
        ),
      );
    },
  );

  const roomDetails = (room: Room): tau.Element =>
    list(
      {
        items: lampsIn(room),
        key: idOf,
        empty: label(t.noLamps),
        onMove: (id, before) => move(lamps$, idOf, id, before),
      },
      (lamp$, id) =>
        lampItem(
          lamp$,
          { goTo: ['lamp', id] },
          menu(
            button({ note: t.rename, icon: icons.Pencil, onClick: () => rename(id) }),
            button(forgetting(lamp$, id)),
          ),
        ),
    );

  function lampDetails(id: string): tau.Element {
    const lamp$ = watch(id);
    const enabled = pick(lamp$, 'isOn');
    const options = <K extends string>(notes: Record<K, string>): { value: K; note: string }[] =>
      Object.entries<string>(notes).map(([value, note]) => ({ value: value as K, note }));
    return stack(
      lampItem(lamp$, { note: t.power }, power(lamp$, id)),
      tau.card(
        tau.slider({
          note: t.brightness,
          min: 1,
          unit: '%',
          enabled,
          value: pick(lamp$, 'brightness'),
          onChange: (brightness) => change(id, { brightness }),
        }),
        tau.select({
          note: t.white,
          look: 'buttons',
          options: options(t.whites),
          enabled,
          value: pick(lamp$, 'white'),
          onChange: (white) => change(id, { white }),
        }),
      ),
      item({ note: t.name, onClick: () => rename(id) }, label(lamp$.pipe(map(nameOf)))),
      item(
        { note: t.room },
        tau.select({
          look: 'menu',
          options: options(t.roomNames),
          value: pick(lamp$, 'room'),
          onChange: (room) => change(id, { room }),
        }),
      ),
      button({ ...forgetting(lamp$, id), goTo: 'lamps' }),
    );
  }

  const isRoom = (key: string): key is Room => Object.hasOwn(ROOM_ICONS, key);
  const footer = button({
    note: t.allOff,
    icon: icons.Power,
    expires: false,
    onClick: () => edit(() => true, { isOn: false }),
  });
  connection.show(
    tau.layout(
      { title: t.home, tabs: true, footer },
      page({ id: 'lamps', title: t.lamps, icon: icons.Lightbulb }, allLamps),
      page({ id: 'rooms', title: t.rooms, icon: icons.House }, allRooms),
      page(
        { id: 'room', title: (key) => t.roomNames[key as Room] },
        (key) => isRoom(key) && roomDetails(key),
      ),
      // A stream, so that the page says so when another phone forgets the lamp.
      page({ id: 'lamp', title: (id) => watch(id).pipe(map(nameOf)) }, (id) =>
        lamps$.pipe(
          map((lamps) => lamps.some((lamp) => lamp.id === id)),
          distinctUntilChanged(),
          map((exists) => exists && lampDetails(id)),
        ),
      ),
    ),
  );
}

run(tau.serve({ ...flags(), words: { de: germanWords } }, app));
