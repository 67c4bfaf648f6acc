// Models side by side. What tells them apart comes first.
import { useMemo, useState } from "preact/hooks";
import type { Assignment } from "../src/generated";
import { Filter, matching } from "./filter";
import { type Cell, Sheet, widthOf } from "./sheet";
import { type Entry, valueText } from "./variables";

interface Row {
  name: string;
  /** One for each model. */
  values: Entry["value"][];
  differs: boolean;
}

export function Models({ models }: { models: Assignment[] }) {
  const [filter, setFilter] = useState("");
  const all = useMemo(() => rowsOf(models), [models]);
  const rows = useMemo(() => matching(all, filter, ({ name }) => [name]), [all, filter]);
  const { first, columns } = useMemo(
    () => ({
      first: { heading: "Name", width: widthOf(["Name", ...all.map(({ name }) => name)]) },
      columns: models.map((_, model) => {
        const heading = models.length === 1 ? "Value" : `Model ${model + 1}`;
        return { heading, width: widthOf([heading, ...all.map(({ values }) => valueText(values[model] ?? null))]) };
      }),
    }),
    [models, all],
  );

  function cell(row: number, model: number): Cell {
    const { values = [], differs = false } = rows[row] ?? {};
    const value = values[model] ?? null;
    if (value === null) return { children: valueText(value), class: "kept", title: "No value" };
    const tint = value === true ? "added" : value === false ? "removed" : "changed";
    return { children: valueText(value), class: differs ? tint : undefined };
  }

  if (all.length === 0) return <p class="faint">There is no value to show.</p>;
  const differing = all.filter(({ differs }) => differs).length;
  return (
    <main class="models">
      <div class="bar">
        <Filter label="Filter names" value={filter} set={setFilter} />
        {models.length > 1 && (
          <span class="faint">
            These models differ in {differing} of {all.length} values.
          </span>
        )}
      </div>
      <Sheet
        label="Models"
        rowCount={rows.length}
        rowHeading={(row) => ({ children: rows[row]?.name, title: rows[row]?.name })}
        {...{ first, columns, cell }}
      />
    </main>
  );
}

function rowsOf(models: Assignment[]): Row[] {
  const names = new Set(models.flatMap((model) => Object.keys(model)));
  const rows = [...names].map((name) => {
    // A name may be `constructor`.
    const values = models.map((model) => (Object.hasOwn(model, name) ? (model[name] ?? null) : null));
    return { name, values, differs: values.some((value) => value !== values[0]) };
  });
  return rows.sort((a, b) => Number(b.differs) - Number(a.differs));
}
