// Numeric fluents as lines, against the steps or the fluent `time`.
import { scaleLinear } from "d3-scale";
import { line } from "d3-shape";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Variable } from "../src/generated";
import { formatValue } from "../src/plan";
import { factAt } from "./variables";

const HEIGHT = 150;
const MARGIN = { top: 8, right: 14, bottom: 22, left: 44 };
const COLOURS = ["blue", "yellow", "green", "purple", "red", "foreground"].map(
  (name) => `var(--vscode-charts-${name})`,
);
const MOST_DOTS = 40;

interface ChartProps {
  series: Variable[];
  time?: Variable;
  steps: number;
  selected: number;
  select: (step: number) => void;
}

export function Chart({ series, time, steps, selected, select }: ChartProps) {
  const [figure, width] = useWidth();
  const { shown, moments } = useMemo(() => {
    const states = Array.from({ length: steps + 1 }, (_, state) => state);
    const valuesOf = (variable: Variable) => states.map((state) => factAt(variable, state).entry.value);
    return {
      shown: series.slice(0, COLOURS.length).map((variable) => ({ name: variable.name, values: valuesOf(variable) })),
      moments: time ? valuesOf(time) : states,
    };
  }, [series, time, steps]);
  const x = axis(moments, [MARGIN.left, width - MARGIN.right], width / 70);
  const y = axis(
    shown.flatMap(({ values }) => values),
    [HEIGHT - MARGIN.bottom, MARGIN.top],
    4,
  );
  const xs = moments.map(x.place);
  const path = line().defined((point) => point.every(Number.isFinite));

  function selectNearest({ offsetX }: MouseEvent) {
    const distances = xs.map((at) => (Number.isNaN(at) ? Infinity : Math.abs(at - offsetX)));
    select(distances.indexOf(distances.reduce((a, b) => Math.min(a, b))));
  }

  const cursor = xs[selected] ?? NaN;
  const label = `${shown.map(({ name }) => name).join(", ")} against ${time ? "time" : "steps"}`;
  return (
    <figure class="chart" ref={figure}>
      <svg width={width} height={HEIGHT} role="img" aria-label={label} onClick={selectNearest}>
        {y.ticks.map(({ at, text }) => (
          <g key={text}>
            <line class="grid" x1={MARGIN.left} x2={width - MARGIN.right} y1={at} y2={at} />
            <text x={MARGIN.left - 8} y={at} dy="0.32em" text-anchor="end">
              {text}
            </text>
          </g>
        ))}
        {x.ticks.map(({ at, text }) => (
          <text key={text} x={at} y={HEIGHT - 5} text-anchor="middle">
            {text}
          </text>
        ))}
        {!Number.isNaN(cursor) && <line class="cursor" x1={cursor} x2={cursor} y1={0} y2={HEIGHT - MARGIN.bottom} />}
        {shown.map(({ name, values }, index) => {
          const points = xs.map((at, step): [number, number] => [at, y.place(values[step])]);
          const dots = points.filter(
            (point, step) => path.defined()(point, step, points) && (xs.length <= MOST_DOTS || step === selected),
          );
          return (
            <g key={name} style={{ color: COLOURS[index] }}>
              <path d={path(points) ?? ""} stroke-width={xs.length <= MOST_DOTS ? 2 : 1.25} />
              {dots.map(([cx, cy], dot) => (
                <circle key={dot} cx={cx} cy={cy} r={3} />
              ))}
            </g>
          );
        })}
      </svg>
      <figcaption>
        {shown.map(({ name, values }, index) => {
          const value = values[selected] ?? null;
          return (
            <code key={name}>
              <span class="swatch" style={{ color: COLOURS[index] }} />
              {name}
              {value !== null && ` = ${formatValue(value)}`}
            </code>
          );
        })}
        {series.length > shown.length && (
          <span class="faint">{series.length - shown.length} more: use the filter.</span>
        )}
        <span class="faint axis">{time ? "time" : "step"}</span>
      </figcaption>
    </figure>
  );
}

/** `place` gives NaN for what is not a number, which leaves a gap in a line. */
function axis(values: unknown[], range: [number, number], tickCount: number) {
  const numbers = values.filter((value) => typeof value === "number");
  const domain = [
    numbers.reduce((a, b) => Math.min(a, b), Infinity),
    numbers.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const scale = scaleLinear(domain, range);
  const isWhole = numbers.every(Number.isInteger);
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });
  return {
    place: (value: unknown) => (typeof value === "number" ? scale(value) : NaN),
    ticks: scale
      .ticks(tickCount)
      .filter((tick) => !isWhole || Number.isInteger(tick))
      .map((tick) => ({ at: scale(tick), text: compact.format(tick) })),
  };
}

function useWidth() {
  const element = useRef<HTMLElement>(null);
  const [width, setWidth] = useState(400);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}
