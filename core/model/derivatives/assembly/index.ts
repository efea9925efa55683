export { findHessian } from './hessian';
export { findSlopes } from './slopes';
export { findValues } from './values';
