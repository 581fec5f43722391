import { testWithTools } from '../support/with-tools.ts';

testWithTools([4, 4]);
