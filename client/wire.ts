// VS Code serialises a webview's messages and state as JSON, which has no Infinity or NaN.
// Typed arrays survive in messages, but not in the state.

/** A longer list of names is joined into one string, which VS Code copies between processes far faster. */
const MOST_LISTED = 1000;

function mapped(value: unknown, leaf: (value: unknown) => unknown): unknown {
  const replaced = leaf(value);
  if (!Object.is(replaced, value) || typeof value !== 'object' || value === null || ArrayBuffer.isView(value))
    return replaced;
  if (Array.isArray(value)) return value.map((each) => mapped(each, leaf));
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, mapped(each, leaf)]));
}

/** As the members of `1..n` do, which are half of a chart over them. */
function isCounting(values: Float64Array): boolean {
  for (let k = 0; k < values.length; k++) if (!Object.is(values[k], values[0] + k)) return false;
  return Number.isFinite(values[0]);
}

function counting([first, length]: number[]): Float64Array {
  const values = new Float64Array(length);
  for (let k = 0; k < length; k++) values[k] = first + k;
  return values;
}

function packed(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (value instanceof Float64Array && value.length > MOST_LISTED && isCounting(value))
    return { $counting: [value[0], value.length] };
  const isLongList =
    Array.isArray(value) &&
    value.length > MOST_LISTED &&
    value.every((each) => typeof each === 'string' && !each.includes('\n'));
  return isLongList ? { $lines: value.join('\n') } : value;
}

function unpacked(value: unknown): unknown {
  const { $number, $lines, $counting } = (value ?? {}) as Record<string, unknown>;
  if (Array.isArray($counting)) return counting($counting);
  return typeof $number === 'string' ? Number($number) : typeof $lines === 'string' ? $lines.split('\n') : value;
}

export function pack(message: unknown): unknown {
  return mapped(message, packed);
}

export function unpack<Message>(message: unknown): Message {
  return mapped(message, unpacked) as Message;
}
