/** What a run calls, in this order. It is loaded only under `--native` and `--scripts`. */
export { chooseWays } from './choose.ts';
export { finishForNode } from './finish.ts';
