// A table of any size, of which only the cells in sight are drawn. The headings stay in view.
import type { ComponentChildren, HTMLAttributes } from "preact";
import { useCallback, useLayoutEffect, useRef } from "preact/hooks";
import { useVirtual } from "./virtual";

const ROW_HEIGHT = 26;
const PADDING = 22;

export interface Column {
  heading: string;
  /** Of its texts, as `widthOf` gives it. */
  width: number;
}

export type Cell = Pick<HTMLAttributes<HTMLTableCellElement>, "title" | "aria-label" | "aria-selected"> & {
  children: ComponentChildren;
  class?: string;
  onClick?: () => void;
};

interface SheetProps {
  label: string;
  /** The column of the rows' headings. */
  first: Column;
  columns: Column[];
  rowCount: number;
  rowHeading: (row: number) => Cell;
  cell: (row: number, column: number) => Cell;
  /** What is kept in sight. The column is -1 for a whole row. */
  current?: { row: number; column: number };
  onKeyDown?: (event: KeyboardEvent) => void;
}

export function Sheet({ label, first, columns, rowCount, rowHeading, cell, current, onKeyDown }: SheetProps) {
  const frame = useRef<HTMLDivElement>(null);
  const rows = useVirtual(frame, {
    count: rowCount,
    estimateSize: () => ROW_HEIGHT,
    paddingStart: ROW_HEIGHT,
    scrollPaddingStart: ROW_HEIGHT,
  });
  // Headings that took more would leave no room for the values.
  const firstWidth = Math.min(first.width, 0.6 * (rows.scrollRect?.width ?? Infinity));
  const across = useVirtual(frame, {
    horizontal: true,
    count: columns.length,
    estimateSize: (index) => columns[index]?.width ?? 0,
    // A new function makes the library read the widths again.
    getItemKey: useCallback((index: number) => index, [columns]),
    paddingStart: firstWidth,
    scrollPaddingStart: firstWidth,
    overscan: 4,
  });
  useLayoutEffect(() => {
    if (current) rows.scrollToIndex(current.row);
    if (current && current.column >= 0) across.scrollToIndex(current.column);
  }, [current?.row, current?.column, rows.scrollRect?.height]);

  const inSight = across.getVirtualItems().map(({ index, start, size }) => ({
    index,
    place: { "aria-colindex": index + 2, style: { left: `${start}px`, width: `${size}px` } },
  }));
  const headingStyle = { width: `${firstWidth}px` };
  return (
    <div ref={frame} class="sheet" tabIndex={0} onKeyDown={onKeyDown} style={{ "--row": `${ROW_HEIGHT}px` }}>
      <table
        role="grid"
        aria-label={label}
        aria-rowcount={rowCount + 1}
        aria-colcount={columns.length + 1}
        style={{ width: `${Math.max(across.getTotalSize(), firstWidth)}px`, height: `${rows.getTotalSize()}px` }}
      >
        <thead>
          <tr>
            <th scope="col" style={headingStyle}>
              {first.heading}
            </th>
            {inSight.map(({ index, place }) => (
              <th scope="col" key={index} {...place}>
                {columns[index]?.heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.getVirtualItems().map(({ index: row, start }) => (
            <tr key={row} aria-rowindex={row + 2} aria-selected={row === current?.row} style={{ top: `${start}px` }}>
              <th scope="row" style={headingStyle} {...rowHeading(row)} />
              {inSight.map(({ index, place }) => (
                <td key={index} {...place} {...cell(row, index)} />
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

let ruler: CanvasRenderingContext2D | null | undefined;

/** The width in pixels of a column with these texts. */
export function widthOf(texts: string[]): number {
  if (!ruler) {
    ruler = document.createElement("canvas").getContext("2d");
    const style = getComputedStyle(document.body);
    if (ruler) ruler.font = `600 ${style.fontSize} ${style.getPropertyValue("--vscode-editor-font-family")}`;
  }
  const longest = texts.reduce((most, text) => (text.length > most.length ? text : most), "");
  return Math.ceil(ruler?.measureText(longest).width ?? 0) + PADDING;
}
