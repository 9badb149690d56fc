import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

export interface Size {
  width: number;
  height: number;
}

export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = () => setSize({ width: target.clientWidth, height: target.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/**
 * The worker's latest answer. There is one question under way at a time, and of those that come
 * meanwhile only the last is asked, so a key that is held down queues no work.
 */
export function useAnswer<T>(ask: () => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<{ value: T }>();
  const [line] = useState<{ next?: (() => Promise<T>) | undefined; isBusy?: boolean }>({});
  useEffect(() => {
    line.next = ask;
    const work = async () => {
      line.isBusy = true;
      for (let next = line.next; next; next = line.next) {
        line.next = undefined;
        // The worker refuses only if the file has been closed or is at fault, which its verdict tells.
        await next().then(
          (value) => setAnswer({ value }),
          () => setAnswer(undefined),
        );
      }
      line.isBusy = false;
    };
    if (!line.isBusy) void work();
    return () => (line.next = undefined);
  }, [ask, line]);
  return answer?.value;
}

function usesKey(control: Element, key: string): boolean {
  if (key === " " && control.matches("button, input:not([type=range])")) return true;
  return control.matches(key.startsWith("Arrow") ? "input, select" : "input[type=search], select");
}

/** Calls `handle` for keys that the focused control has no use for. It returns whether it took one. */
export function useShortcuts(handle: (key: string) => boolean): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent) => {
      const { target, key } = event;
      if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
      if (target instanceof Element && usesKey(target, key)) return;
      if (handle(key)) event.preventDefault();
    };
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  });
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
