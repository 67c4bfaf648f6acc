// A box that narrows a list down.

/** Keeps the items with a name that contains the filter or, if there are none, one of its words. */
export function matching<Item>(items: Item[], filter: string, namesOf: (item: Item) => string[]): Item[] {
  if (!filter.trim()) return items;
  const words = plain(filter).trim().split(/\s+/);
  const containing = (parts: string[]) =>
    items.filter((item) => namesOf(item).some((name) => parts.some((part) => plain(name).includes(part))));
  const whole = containing([words.join(" ")]);
  return whole.length > 0 ? whole : containing(words);
}

/** A space after a comma is a matter of taste. */
function plain(text: string): string {
  return text.toLowerCase().replace(/,\s+/g, ",");
}

export function Filter({ label, value, set }: { label: string; value: string; set: (value: string) => void }) {
  return (
    <input
      type="search"
      placeholder={label}
      aria-label={label}
      value={value}
      onInput={({ currentTarget }) => set(currentTarget.value)}
    />
  );
}

/** Of a list that can have thousands, so many are drawn. */
export const MOST_LISTED = 100;

export function More({ count }: { count: number }) {
  return count > MOST_LISTED ? <span class="faint">{count - MOST_LISTED} more: use the filter.</span> : null;
}
