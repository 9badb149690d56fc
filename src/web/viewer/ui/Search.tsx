import { useMemo } from "preact/hooks";

export function Search(props: {
  label: string;
  hint?: string;
  value: string;
  onInput: (value: string) => void;
}) {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder={props.hint ?? props.label}
      spellcheck={false}
      value={props.value}
      onInput={(event) => props.onInput(event.currentTarget.value)}
    />
  );
}

/** The items whose text holds the query in any letter case, each with its position among all. */
export function useMatches<T extends object>(
  items: readonly T[],
  query: string,
  textOf: (item: T) => string,
) {
  return useMemo(() => {
    const wanted = query.trim().toLowerCase();
    return items.flatMap((item, position) =>
      textOf(item).toLowerCase().includes(wanted) ? [{ ...item, position }] : [],
    );
  }, [items, query, textOf]);
}

export const positionOf = (item: { position: number }) => item.position;
export const pathOf = (item: { path: string }) => item.path;
