/** The browser's rows. Only those in view are asked for and drawn. */
import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Collection, Found, Listed, Query } from "../model/collections.ts";

/** In pixels. Every row has the same height, so that its place follows from its number. */
const ROW = 32;
/** Rows drawn beyond each edge, so that a scroll does not show a gap. */
const SPARE_ROWS = 10;
/** The page that is asked for moves by this many rows at a time. */
const STRIDE = 50;

/** The tag of every patch that is not the factory's. */
export const OWN = "mine";

const heightOf = (rows: number): string => `${rows * ROW}px`;

export interface Rows {
  readonly first: number;
  readonly count: number;
}

/** The rows that are in view in a scrolling element, or nearly. */
export function useRowsInView(scroller: RefObject<HTMLElement | null>): Rows {
  const [first, setFirst] = useState(0);
  const [count, setCount] = useState(0);
  useLayoutEffect(() => {
    const element = scroller.current!;
    const measure = (): void => {
      setFirst(Math.max(0, Math.floor(element.scrollTop / ROW) - SPARE_ROWS));
      setCount(Math.ceil(element.clientHeight / ROW) + 2 * SPARE_ROWS);
    };
    const sizes = new ResizeObserver(measure);
    sizes.observe(element);
    element.addEventListener("scroll", measure);
    return () => sizes.disconnect();
  }, []);
  return { first, count };
}

/** A page that holds these rows, with room to scroll either way. */
export function pageAround({ first, count }: Rows): Pick<Query, "offset" | "limit"> {
  return {
    offset: Math.max(0, Math.floor(first / STRIDE) - 1) * STRIDE,
    limit: (Math.ceil(count / STRIDE) + 3) * STRIDE,
  };
}

export function scrollToRow(scroller: HTMLElement, row: number, where: "middle" | "nearest"): void {
  const [top, room] = [row * ROW, scroller.clientHeight - ROW];
  scroller.scrollTop = where === "middle" ? top - room / 2 : Math.max(Math.min(scroller.scrollTop, top), top - room);
}

function tagsOf({ tags, factory }: Listed): string[] {
  return [...new Set([...factory ? [] : [OWN], ...tags.map((tag) => tag.toLowerCase())])];
}

interface Props {
  readonly collection: Collection;
  readonly found: Found & { readonly query: Query };
  readonly rows: Rows;
  readonly playing: string;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

export function BrowserList({ collection, found, rows: { first, count }, playing, onKeyDown }: Props): VNode {
  const { items, named, position, total, query: { offset = 0 } } = found;
  const drawn = new Map(
    items.map((item, at) => [offset + at, item] as const).filter(([row]) => row >= first && row < first + count),
  );
  const stop = position ?? drawn.keys().next().value;
  // It may have the focus, which would be lost with its row.
  if (named && position !== null) drawn.set(position, named);
  return (
    <ul class="patches" style={{ height: heightOf(total) }} aria-label={collection.title} onKeyDown={onKeyDown}>
      {[...drawn].sort(([a], [b]) => a - b).map(([row, item]) => (
        <li
          key={item.name}
          style={{ top: heightOf(row), height: heightOf(1) }}
          aria-posinset={row + 1}
          aria-setsize={total}
        >
          <button
            type="button"
            data-row={row}
            title={item.name}
            tabIndex={row === stop ? 0 : -1}
            aria-current={item.name === playing}
            onClick={() => collection.load(item.name)}
          >
            {item.parts === undefined
              ? <span class="patch-program" title="Program number">{item.programs?.at(0)}</span>
              : <span class="part-count">{item.parts} {item.parts === 1 ? "part" : "parts"}</span>}
            <b>{item.name}</b>
            <span class="patch-description">{item.description}</span>
            <span class="patch-tags">{tagsOf(item).join(" · ")}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}
