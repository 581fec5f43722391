import { testWithTools } from '../support/with-tools.ts';

testWithTools([3, 4]);
