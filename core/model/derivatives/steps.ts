// The kinds of step on a tape. The kernels in assembly/ are compiled from this file too.

/** Has no variables. */
export const GIVEN = 0;
export const VARIABLE = 1;
/** Stands for its argument, as a variable of its own. */
export const LIFT = 2;
export const SUM = 3;
export const PRODUCT = 4;
/** A product u·log(…), which is 0 at u = 0. */
export const ENTROPY = 5;
export const QUOTIENT = 6;
export const MIN = 7;
export const MAX = 8;
/** A maximum that counts as constant in derivatives. */
export const SHIFT = 9;
/** With an exponent that has no variables, and with one that has. */
export const POWER = 10;
export const VARYING_POWER = 11;
export const ATAN2 = 12;
/** And on, one for each elementary function. */
export const FIRST_CALL = 13;

/** Each block of the Hessian is a step, a, b and a term. */
export const BLOCK_FIELDS = 4;
