// One trajectory: the picture of a state, the steps, what holds, and the answer to what the user has asked.
import { useMemo } from "preact/hooks";
import type { Display, Variable } from "../src/generated";
import type { Status } from "../src/plan-view/messages";
import { Chart } from "./chart";
import { NextActions } from "./choices";
import type { Cursor } from "./cursor";
import { Details } from "./details";
import { matching } from "./filter";
import { type HostState, send } from "./host";
import { StatePicture } from "./picture";
import { Player } from "./player";
import { State } from "./state";
import { Steps } from "./steps";
import { Table } from "./table";
import { type ReadingOptions, Toolbar } from "./toolbar";
import { isNotable, isNumeric } from "./variables";

interface TrajectoryProps {
  host: HostState;
  status: Status;
  display: Display;
  cursor: Cursor;
  options: ReadingOptions;
}

export function Trajectory({ host, status, display, cursor, options }: TrajectoryProps) {
  const { steps, variables, pictures } = display;
  const { state, selection } = cursor;
  const isWalk = status.kind === "walk";
  const showsUnchanged = options.unchanged ?? steps.length === 0;
  const { found, notable, columns, time, series } = useMemo(
    () => chooseVariables(variables, options.filter, showsUnchanged),
    [variables, options.filter, showsUnchanged],
  );
  const canChart = series.length > 0 && steps.length > 0;
  const showsChart = canChart ? (options.chart ?? (!isWalk && pictures.length === 0)) : undefined;

  const isExplained = host.explanation?.step === selection?.step && host.explanation?.fluent === selection?.fluent;
  const explanation = isExplained ? host.explanation : undefined;
  function follow() {
    const link = explanation?.notes.find((note) => note.link)?.link;
    if (link) send({ type: "open", link });
  }

  return (
    <main
      onKeyDown={({ key }) => {
        if (key === "Escape") cursor.show(state);
      }}
    >
      <div class={`panes ${pictures.length > 0 && !options.table ? "pictured" : ""}`}>
        <div class="stage">
          {pictures.length > 0 && (
            <div class="pictures">
              {pictures.map((picture) => (
                <StatePicture key={picture.kind} picture={picture} cursor={cursor} />
              ))}
            </div>
          )}
          {showsChart && <Chart {...{ series, time }} steps={steps.length} selected={state} select={cursor.select} />}
          {(steps.length > 0 || isWalk) && <Player steps={steps.length} cursor={cursor} />}
        </div>
        <div class={`course ${options.table ? "whole" : ""}`}>
          {host.choices && (
            <NextActions choices={host.choices} trial={host.trial} last={steps.length} cursor={cursor} />
          )}
          <Toolbar {...{ options, showsChart, showsUnchanged }} unchanged={found.length - notable.length} />
          {found.length === 0 && options.filter && <span class="faint">No fluent matches.</span>}
          {options.table ? (
            <Table variables={columns} {...{ steps, cursor, follow }} />
          ) : (
            <Steps variables={found} notation={host.notation} {...{ steps, cursor, follow }} />
          )}
        </div>
        {!options.table && (
          <State
            variables={found}
            showsFalse={options.filter.trim() !== ""}
            goals={host.goals}
            areGoalsOutdated={host.areGoalsOutdated || status.stale}
            cursor={cursor}
          />
        )}
      </div>
      {selection && (
        <Details
          {...{ selection, explanation }}
          action={steps[state - 1]}
          canStep={status.canStep}
          close={() => cursor.show(state)}
        />
      )}
    </main>
  );
}

function chooseVariables(variables: Variable[], filter: string, showsUnchanged: boolean) {
  // `on(a,b)` finds the variable `on(a, _)` that it is folded into.
  const namesOf = ({ name, folded, values }: Variable) => [name, ...(folded ? values.map(({ fluent }) => fluent) : [])];
  const found = matching(variables, filter, namesOf);
  const notable = found.filter(isNotable);
  const columns = showsUnchanged ? found : notable;
  const time = variables.find((variable) => variable.name === "time" && isNumeric(variable));
  return { found, notable, columns, time, series: columns.filter((column) => column !== time && isNumeric(column)) };
}
