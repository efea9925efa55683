/** Bounds on the variables. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}
