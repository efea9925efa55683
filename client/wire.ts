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

function packed(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  const isLongList =
    Array.isArray(value) &&
    value.length > MOST_LISTED &&
    value.every((each) => typeof each === 'string' && !each.includes('\n'));
  return isLongList ? { $lines: value.join('\n') } : value;
}

function unpacked(value: unknown): unknown {
  const { $number, $lines } = (value ?? {}) as Record<string, unknown>;
  return typeof $number === 'string' ? Number($number) : typeof $lines === 'string' ? $lines.split('\n') : value;
}

export function pack(message: unknown): unknown {
  return mapped(message, packed);
}

export function unpack<Message>(message: unknown): Message {
  return mapped(message, unpacked) as Message;
}
