import { component, defineStates, Disabled, packed, tag, type ComponentType } from 'rx-world';

/** What every component with data looks like here: one number, 0 by default. */
export interface Value {
  n: number;
}

/** One way of making a component, and the facts about it that the model needs. */
export interface Kind {
  /** The place it takes on an entity, which is also the name of its exact type. */
  readonly place: TypeName;
  /** Every type it answers to. */
  readonly answers: readonly TypeName[];
  /** Makes an instance. Without it, the type itself is added and the store makes the instance. */
  readonly make?: (n: number) => object;
  /** Whether `make` gives something that stands for the value, rather than the value itself. */
  readonly wraps?: boolean;
}

class Plain {
  constructor(public n = 0) {}
}
class Shape {
  constructor(public n = 0) {}
}
class Circle extends Shape {}
class Square extends Shape {}
class Ring extends Circle {}
class Named {
  constructor(
    readonly name: symbol,
    public n: number,
  ) {}
}
// One description for both, because identity must never rest on text.
const left = Symbol('hand');
const right = Symbol('hand');
const Stats = component('Stats', { n: 0 });
const Made = component('Made', () => ({ n: 0 }));
const Flag = tag('Flag');
const Mood = defineStates('Mood', ['idle', 'chasing', 'fleeing']);
const Wide = packed('Wide', { n: 'f64' });
const Narrow = packed('Narrow', { spare: 'bool', n: 'u8' });

const types = {
  Plain,
  Shape,
  Circle,
  Square,
  Ring,
  Named,
  left,
  right,
  Stats,
  Made,
  Flag,
  Disabled,
  Mood,
  idle: Mood.idle,
  chasing: Mood.chasing,
  Wide,
  Narrow,
};

export type TypeName = keyof typeof types;
export const typeNames = Object.keys(types) as TypeName[];

/** The real type. Random programs cannot be typed, so all of them pass for one class. */
export const typeOf = (name: TypeName) => types[name] as ComponentType as typeof Plain;

const withoutData: readonly TypeName[] = ['Flag', 'Disabled', 'Mood', 'idle', 'chasing'];
/** Tags and states have no fields. */
export const hasData = (name: TypeName): boolean => !withoutData.includes(name);
/** A tag gives no value to `each`. A set of states gives the present state. */
export const givesValue = (name: TypeName): boolean => hasData(name) || name === 'Mood';

export const packedNames: readonly TypeName[] = ['Wide', 'Narrow'];
export const isPacked = (name: TypeName): boolean => packedNames.includes(name);

export const kinds = {
  'new Plain': { place: 'Plain', answers: ['Plain'], make: (n) => new Plain(n) },
  Plain: { place: 'Plain', answers: ['Plain'] },
  'new Shape': { place: 'Shape', answers: ['Shape'], make: (n) => new Shape(n) },
  'new Circle': { place: 'Circle', answers: ['Circle', 'Shape'], make: (n) => new Circle(n) },
  Square: { place: 'Square', answers: ['Square', 'Shape'] },
  'new Ring': { place: 'Ring', answers: ['Ring', 'Circle', 'Shape'], make: (n) => new Ring(n) },
  'new Named(left)': { place: 'left', answers: ['left', 'Named'], make: (n) => new Named(left, n) },
  'new Named(right)': {
    place: 'right',
    answers: ['right', 'Named'],
    make: (n) => new Named(right, n),
  },
  '{ name: left }': { place: 'left', answers: ['left'], make: (n) => ({ name: left, n }) },
  'Stats()': { place: 'Stats', answers: ['Stats'], make: (n) => Stats({ n }), wraps: true },
  Stats: { place: 'Stats', answers: ['Stats'] },
  'Made()': { place: 'Made', answers: ['Made'], make: (n) => Made({ n }), wraps: true },
  Made: { place: 'Made', answers: ['Made'] },
  Flag: { place: 'Flag', answers: ['Flag'] },
  Disabled: { place: 'Disabled', answers: ['Disabled'] },
  idle: { place: 'Mood', answers: ['idle', 'Mood'], make: () => Mood.idle },
  chasing: { place: 'Mood', answers: ['chasing', 'Mood'], make: () => Mood.chasing },
  fleeing: { place: 'Mood', answers: ['Mood'], make: () => Mood.fleeing },
  'Wide()': { place: 'Wide', answers: ['Wide'], make: (n) => Wide({ n }), wraps: true },
  Wide: { place: 'Wide', answers: ['Wide'] },
  'Narrow()': { place: 'Narrow', answers: ['Narrow'], make: (n) => Narrow({ n }), wraps: true },
  Narrow: { place: 'Narrow', answers: ['Narrow'] },
} satisfies Record<string, Kind>;

export type KindName = keyof typeof kinds;
export const kindNames = Object.keys(kinds) as KindName[];
