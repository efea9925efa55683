/** A browser runs no programs, so none is provided, and asking for one is an error. */
export function provideOutside(): void {}
