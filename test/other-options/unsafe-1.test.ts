import { testHoldBacks } from '../support/with-tools.ts';

testHoldBacks([1, 2]);
