import { render } from "preact";
import { App } from "./frame/app.tsx";
import { watchComputerKeys } from "./playing/computer_keys.ts";
import { watchLists } from "./playing/lists.ts";
import { watchSecondFingers } from "./playing/second_finger.ts";

// In this order, since the piano leaves alone a key that has been dealt with.
watchComputerKeys();
watchLists();
watchSecondFingers();
render(<App />, document.body);
