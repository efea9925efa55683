export { bind } from './state';
export { factorise, negative, replaced } from './factorise';
export { planLeaves } from './leaves';
export { replaceColumn } from './modify';
export { solve } from './solve';
export * from './pairs';
export * from './sides';
export * from './vectors';
