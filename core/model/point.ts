/** Values for a problem's variables and rows, in its order and with the user's signs. */
export interface Point {
  /** In the user's sense, with its constant. */
  readonly objective: number;
  readonly x: Float64Array;
  /** The value of each row's body. */
  readonly rowValues: Float64Array;
  /** The objective's rate of change as the row's bounds grow. */
  readonly duals: Float64Array;
  /** The objective's rate of change as the variable's bounds grow. */
  readonly reducedCosts: Float64Array;
}

/** Variables, and a multiplier for each row, in the Lagrangian f − y·c. */
export interface PrimalDual {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** With the reduced costs ∇f − Jᵀy, which are the multipliers of the variables' bounds. */
export interface KktPoint extends PrimalDual {
  readonly z: Float64Array;
}

/** For each variable and then each row: +1 if it is held at its lower bound, −1 at its upper one, 0 if it is free to move. */
export type ActiveSet = Int8Array;
