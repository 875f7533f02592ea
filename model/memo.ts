/**
 * Remembers what `derive` returns for each object, for as long as that object lives. Our data is
 * immutable, so all bodies of one creature share what is derived from it.
 */
export function memo<Key extends object, Value>(derive: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    let value = known.get(key);
    if (value === undefined) known.set(key, value = derive(key));
    return value;
  };
}
