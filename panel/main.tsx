import { render } from "preact";
import { App } from "./frame/app.tsx";
import { watchComputerKeys } from "./playing/computer_keys.ts";

watchComputerKeys();
render(<App />, document.body);
