import { testHoldBacks } from '../support/with-tools.ts';

testHoldBacks([2, 2]);
