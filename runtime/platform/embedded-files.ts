/** By the name of a file of dist/, the module that holds it. scripts/embedded.mjs fills this in, except in a worker. */
export const EMBEDDED: Readonly<Record<string, () => Promise<{ default: string }>>> = {};
