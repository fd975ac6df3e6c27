// A reader that follows docs/data/binary-patch-format.md and shares no code with the package.
import { decode } from 'cborg';
import type { WorldPatch } from 'rx-world/sync';

type Data = Record<string, unknown>;

/** A binary patch in the shape of a JSON patch, with only the fields that it holds. Adds to `forms` what it meets. */
export function readBinary(bytes: Uint8Array, forms = new Set<string>()): WorldPatch {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let position = 'RXW'.length;

  function skip(length: number): number {
    position += length;
    return position - length;
  }
  function uint(): number {
    const byte = view.getUint8(skip(1));
    return byte < 128 ? byte : byte - 128 + 128 * uint();
  }
  const signed = (n: number) => (n % 2 === 0 ? n / 2 : -(n + 1) / 2);
  const times = <T>(count: number, read: () => T) => Array.from({ length: count }, read);
  const list = <T>(read: () => T) => times(uint(), read);
  const float64 = () => view.getFloat64(skip(8), true);

  function value(): unknown {
    const length = uint();
    const start = skip(length);
    const body = bytes.subarray(start + 1, start + length);
    forms.add(['CBOR', 'JSON text'][bytes[start]]);
    return bytes[start] === 0 ? decode(body) : JSON.parse(new TextDecoder().decode(body));
  }
  function part(): [string, unknown] {
    const flagged = uint();
    forms.add(['whole part', 'partial part'][flagged % 2]);
    return [names[Math.floor(flagged / 2)], value()];
  }
  function ids(count: number): number[] {
    const found: number[] = [];
    while (found.length < count) {
      const flagged = uint();
      const first = (found.at(-1) ?? 0) + signed(Math.floor(flagged / 2));
      const length = flagged % 2 === 1 ? uint() : 1;
      forms.add(['single id', 'run of ids'][flagged % 2]);
      for (let i = 0; i < length; i++) found.push(first + i);
    }
    return found;
  }
  function column(count: number): number[] {
    const form = uint();
    forms.add(['float64', 'float32', 'integers', 'steps'][form]);
    if (form === 0) return times(count, float64);
    if (form === 1) return times(count, () => view.getFloat32(skip(4), true));
    const step = form === 3 ? float64() : 1;
    const [least, width] = [signed(uint()), uint()];
    forms.add(`width ${width}`);
    return times(count, () => {
      const cell = times(width, () => bytes[skip(1)]).reduceRight((sum, byte) => sum * 256 + byte);
      return Number.isInteger(1 / step) ? (least + cell) / (1 / step) : (least + cell) * step;
    });
  }

  const version = uint();
  const [stream, sequence, names, outline] = value() as [string, number, string[], Data];
  const parts = (): Data => Object.fromEntries(list(part));
  const added = list(() => {
    const [$id, subclass] = [uint(), uint()];
    return { $id, ...(subclass > 0 && { $class: names[subclass - 1] }), ...parts() };
  });
  const changed = list((): Data => ({ $id: uint(), ...parts() }));
  const resources = parts();
  list(() => {
    const name = names[uint()];
    const fields = list(() => names[uint()]);
    const rows = ids(uint());
    const columns = fields.map(() => column(rows.length));
    rows.forEach(($id, row) => {
      if (!changed.some((data) => data.$id === $id)) changed.push({ $id });
      const cells = fields.map((field, i) => [field, columns[i][row]]);
      changed.find((data) => data.$id === $id)![name] = Object.fromEntries(cells);
    });
  });
  if (position !== bytes.length) throw new Error('Bytes follow the end of the patch.');

  const contents = Object.entries({ added, changed, resources, ...outline }).filter(
    ([, held]) => Object.keys(held).length > 0,
  );
  for (const [key] of contents) forms.add(key);
  const head = { format: 'rx-world-patch', version, stream, sequence };
  return { ...head, ...Object.fromEntries(contents) } as WorldPatch;
}
