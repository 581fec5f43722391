import { testWithTools } from '../support/with-tools.ts';

testWithTools([2, 4]);
