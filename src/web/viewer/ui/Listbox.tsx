import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp, useSize } from "./hooks";

/** Rows that are kept ready beyond each edge of the view. */
const SPARE_ROWS = 2;
/** Browsers cannot lay out anything much higher, so a longer list scrolls in larger steps. */
const HIGHEST = 8_000_000;

interface Props<T> {
  label: string;
  class: string;
  items: readonly T[];
  /** Must tell an item from all others in any list that is given. */
  keyOf: (item: T) => number;
  selected: number;
  onSelect: (key: number) => void;
  /** On a click, or Enter. */
  onActivate?: (key: number) => void;
  rowHeight: number;
  /** Makes it a grid, of cells at least this wide. */
  cellWidth?: number;
  children: (item: T) => ComponentChildren;
}

/** A list or grid that holds only the items in view, so that any number of them scrolls smoothly. */
export function Listbox<T>(props: Props<T>) {
  const { items, keyOf, selected, rowHeight, cellWidth } = props;
  const [element, id] = [useRef<HTMLDivElement>(null), useId()];
  const { width, height } = useSize(element);
  const [scrolled, setScrolled] = useState(0);
  const columns = cellWidth ? Math.max(1, Math.floor(width / cellWidth)) : 1;
  const fullHeight = Math.ceil(items.length / columns) * rowHeight;
  const gearing = fullHeight > HIGHEST ? (fullHeight - height) / (HIGHEST - height) : 1;
  const top = Math.min(scrolled * gearing, Math.max(0, fullHeight - height));
  const start = Math.max(0, Math.floor(top / rowHeight) - SPARE_ROWS) * columns;
  const end = (Math.ceil((top + height) / rowHeight) + SPARE_ROWS) * columns;
  const position = items.findIndex((item) => keyOf(item) === selected);

  useLayoutEffect(() => {
    const [list, rowTop] = [
      element.current,
      Math.floor(Math.max(position, 0) / columns) * rowHeight,
    ];
    if (!list || height === 0) return;
    list.scrollTop = clamp(list.scrollTop * gearing, rowTop + rowHeight - height, rowTop) / gearing;
    setScrolled(list.scrollTop);
  }, [element, items, position, columns, rowHeight, height, gearing]);

  const onKeyDown = (event: KeyboardEvent) => {
    const page = Math.max(1, Math.floor(height / rowHeight)) * columns;
    const steps: Partial<Record<string, number>> = {
      ArrowDown: columns,
      ArrowUp: -columns,
      PageDown: page,
      PageUp: -page,
      Home: -Infinity,
      End: Infinity,
      ...(cellWidth && { ArrowRight: 1, ArrowLeft: -1 }),
    };
    const step = steps[event.key];
    const item =
      step === undefined ? undefined : items[clamp(position + step, 0, items.length - 1)];
    if (item !== undefined) props.onSelect(keyOf(item));
    else if (event.key === "Enter" && position >= 0) props.onActivate?.(selected);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={element}
      class={`listbox ${props.class}`}
      role="listbox"
      tabIndex={0}
      aria-label={props.label}
      aria-activedescendant={position >= start && position < end ? `${id}-${selected}` : undefined}
      onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
    >
      <div role="presentation" style={{ height: `${Math.min(fullHeight, HIGHEST)}px` }}>
        {items.slice(start, end).map((item, offset) => {
          const [key, at] = [keyOf(item), start + offset];
          const place = {
            top: `${Math.floor(at / columns) * rowHeight - top + top / gearing}px`,
            left: `${(100 * (at % columns)) / columns}%`,
            width: `${100 / columns}%`,
            height: `${rowHeight}px`,
          };
          const choose = () => {
            props.onSelect(key);
            props.onActivate?.(key);
          };
          return (
            <div
              key={key}
              id={`${id}-${key}`}
              role="option"
              aria-selected={key === selected}
              aria-posinset={at + 1}
              aria-setsize={items.length}
              style={place}
              onClick={choose}
            >
              {props.children(item)}
            </div>
          );
        })}
      </div>
      {items.length === 0 && <p class="nothing">Nothing to show</p>}
    </div>
  );
}
