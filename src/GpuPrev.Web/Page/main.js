import { startExample } from "./example.js";
import { outdate, startFileSection } from "./file.js";

startExample(outdate);
startFileSection();
