import { setFlagsFromString } from "node:v8";
import { main } from "./main.js";

setFlagsFromString("--stack-size=7000");
void main(process.argv.slice(2)).then((code) => process.exit(code));
