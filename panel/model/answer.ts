import { useEffect, useState } from "preact/hooks";
import { complain } from "./messages.ts";
import { connected } from "./service.ts";

/** The answer to a request, asked again when `cause` changes or the service comes back. */
export function useAnswer<T>(ask: () => Promise<T>, cause?: unknown): T | undefined {
  const [answer, setAnswer] = useState<T>();
  const live = connected.value;
  useEffect(() => {
    // Answers can overtake each other.
    let wanted = true;
    if (live) ask().then((latest) => wanted && setAnswer(latest), (error) => wanted && complain(error));
    return () => wanted = false;
  }, [cause, live]);
  return answer;
}
