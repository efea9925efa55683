/** A result as one line of JSON. Each field, and each item of a list, is a piece, so that the whole is never held. */
export function* jsonPieces(result: object): Generator<string> {
  const fields = Object.entries(result).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [k, [name, value]] of fields.entries()) {
    yield `${k > 0 ? ',' : ''}${JSON.stringify(name)}:`;
    if (Array.isArray(value)) yield* listPieces(value);
    else yield JSON.stringify(value);
  }
  yield '}\n';
}

function* listPieces(items: readonly unknown[]): Generator<string> {
  yield '[';
  for (const [k, item] of items.entries()) yield (k > 0 ? ',' : '') + JSON.stringify(item ?? null);
  yield ']';
}
