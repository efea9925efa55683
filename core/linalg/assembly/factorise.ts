// Left-looking supernodal LDLᵀ: each panel collects the updates of earlier ones, and is then factorised densely.
import { check } from './host';
import { eliminateLeaf } from './leaves';
import { factor, factorLength, leafCount, leafTargets, magnitude, order, Panel, panelAt, panelCount, pivots, place } from './state';
import { shift, signs, size, start, values } from './state';
import { TILE, updateByColumn, updateByTiles, updateOneColumn } from './update';
import { enlist, locateRows } from './waiting';

/** Multiplications between two checks: a millisecond or so. */
const CHECK_INTERVAL = 2e6;
/** A pivot that is this small a part of the terms it was summed from is rounding error. */
const NOISE = 2e-16;
/** Its replacement, as a part of the same sum: large enough that the errors in its column do not grow. */
const REPLACEMENT = 1e-12;
/** Replaces a pivot that was summed from nothing, so that there is no scale to go by. */
const BARE_REPLACEMENT = 1e-8;

export let negative = 0;
export let replaced = 0;
let guard = 0.0;
let finite = true;
let sinceCheck = 0.0;

/** Returns whether every pivot is finite. A sign of 0 leaves the pivot its own. */
export function factorise(guardShare: f64): bool {
  guard = guardShare;
  negative = 0;
  replaced = 0;
  finite = true;
  assemble();
  for (let s = 0, targets = leafTargets; s < leafCount; s++) {
    const leaf = panelAt(s);
    targets = eliminateLeaf(leaf, acceptPivot(s, leaf.values[0]), targets);
  }
  for (let s = leafCount; s < panelCount; s++) completePanel(panelAt(s));
  return finite;
}

function assemble(): void {
  const target = factor;
  memory.fill(target.at(0), 0, (factorLength as usize) << 3);
  for (let p = 0, end = start[size]; p < end; p++) target[place[p]] = values[p];
  for (let k = 0; k < size; k++) {
    const i = order[k];
    const diagonal = place[start[i + 1] - 1];
    target[diagonal] += shift[i];
    magnitude[k] = abs(target[diagonal]);
  }
  for (let s = leafCount; s < panelCount; s++) panelAt(s).waiting = null;
}

function completePanel(panel: Panel): void {
  const width = panel.width;
  if (panel.waiting !== null || width > TILE) {
    locateRows(panel);
    collectUpdates(panel);
  }
  if (width === 1) eliminateColumn(panel);
  else {
    for (let from = 0; from < width; from += TILE) {
      const to = min(from + TILE, width);
      if (from > 0) updateByTiles(panel, from, from, to, panel);
      eliminateStrip(panel, from, to);
    }
  }
  enlist(panel, width);
}

function collectUpdates(target: Panel): void {
  const end = target.first + target.width;
  let waiting = target.waiting;
  while (waiting !== null) {
    const source = changetype<Panel>(waiting);
    waiting = source.next;
    const rows = source.rows;
    const height = source.height;
    const from = source.cursor;
    let to = from + 1;
    while (to < height && rows[to] < end) to++;
    if (source.width === 1 && (to - from < TILE || height - from < 2 * TILE)) updateByColumn(source, from, to, target.first);
    else if (to - from === 1) updateOneColumn(source, from, target.first);
    else updateByTiles(source, source.width, from, to, target);
    enlist(source, to);
    sinceCheck += ((height - from) as f64) * (((to - from) * source.width) as f64);
    if (sinceCheck > CHECK_INTERVAL) {
      sinceCheck = 0;
      check();
    }
  }
}

@inline
function acceptPivot(column: i32, computed: f64): f64 {
  const wanted = signs[order[column]] as f64;
  const sign = wanted !== 0 ? wanted : computed < 0 ? -1.0 : 1.0;
  const scale = magnitude[column];
  let pivot = computed + sign * guard * scale;
  if (!isFinite(computed)) finite = false;
  else if (sign * pivot <= max(NOISE, guard / 4) * scale) {
    pivot = sign * (scale > 0 ? max(abs(computed), REPLACEMENT * scale) : BARE_REPLACEMENT);
    replaced++;
  }
  if (pivot < 0) negative++;
  pivots[column] = pivot;
  return pivot;
}

@inline
function eliminateColumn(panel: Panel): void {
  const column = panel.values;
  const inverse = 1 / acceptPivot(panel.first, column[0]);
  for (let i = 1, height = panel.height; i < height; i++) column[i] *= inverse;
}

/** Finishes columns `from … to` of a panel, at most a tile's width, which have had the updates of all earlier columns. */
function eliminateStrip(panel: Panel, from: i32, to: i32): void {
  const width = panel.width;
  const entries = panel.values;
  const first = panel.first;
  const whole = to - from === TILE;
  const height = whole ? to : panel.height;
  for (let j = from; j < to; j++) {
    const pivot = acceptPivot(first + j, entries[j * width + j]);
    const inverse = 1 / pivot;
    for (let i = j + 1; i < height; i++) entries[i * width + j] *= inverse;
    for (let k = j + 1; k < to; k++) {
      const scaled = entries[k * width + j] * pivot;
      magnitude[first + k] += abs(scaled * entries[k * width + j]);
      for (let i = k; i < height; i++) entries[i * width + k] -= scaled * entries[i * width + j];
    }
  }
  if (whole) substituteBelow(panel, from);
}

/** The rows below a finished 4×4 diagonal block, each in one pass. */
function substituteBelow(panel: Panel, from: i32): void {
  const width = panel.width;
  const block = panel.values.from(from * width + from);
  const diagonal = pivots.from(panel.first + from);
  const l10 = block[width];
  const l20 = block[2 * width], l21 = block[2 * width + 1];
  const l30 = block[3 * width], l31 = block[3 * width + 1], l32 = block[3 * width + 2];
  const inverse0 = 1 / diagonal[0], inverse1 = 1 / diagonal[1], inverse2 = 1 / diagonal[2], inverse3 = 1 / diagonal[3];
  for (let i = TILE, end = panel.height - from; i < end; i++) {
    const row = block.from(i * width);
    const u0 = row[0];
    const u1 = row[1] - u0 * l10;
    const u2 = row[2] - u0 * l20 - u1 * l21;
    const u3 = row[3] - u0 * l30 - u1 * l31 - u2 * l32;
    row[0] = u0 * inverse0;
    row[1] = u1 * inverse1;
    row[2] = u2 * inverse2;
    row[3] = u3 * inverse3;
  }
}
