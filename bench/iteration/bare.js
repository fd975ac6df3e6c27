// No store: a typed array for each component, and runs of rows that are worked out beforehand.
export function create(_library, names, capacity) {
  const arrays = Object.fromEntries(names.map((name) => [name, new Float64Array(capacity)]));
  const rows = [];
  return {
    arrays,
    spawn(values) {
      for (const [name, value] of Object.entries(values)) arrays[name][rows.length] = value;
      return rows.push(values) - 1;
    },
    read: (row, name) => arrays[name][row],
    /** In every case the rows that have the same components are next to each other. */
    range(...terms) {
      const matches = (values) => terms.every((name) => name in values);
      return [rows.findIndex(matches), rows.findLastIndex(matches) + 1];
    },
  };
}

export const loops = {
  negate({ arrays, range }, name) {
    const a = arrays[name];
    const [start, end] = range(name);
    return () => {
      for (let i = start; i < end; i++) a[i] = -a[i];
    };
  },
  swap({ arrays, range }, first, second) {
    const { [first]: a, [second]: b } = arrays;
    const [start, end] = range(first, second);
    return () => {
      for (let i = start; i < end; i++) {
        const held = a[i];
        a[i] = b[i];
        b[i] = held;
      }
    };
  },
};
