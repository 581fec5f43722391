import { testWithTools } from '../support/with-tools.ts';

testWithTools([1, 4]);
