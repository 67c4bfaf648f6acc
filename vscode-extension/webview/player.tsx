// Moves through the states of a trajectory, by hand or by itself.
import { useEffect, useState } from "preact/hooks";
import type { Cursor } from "./cursor";
import { IconButton } from "./icons";

/** A long plan is played faster, but slowly enough for a piece to glide. */
function pauseMs(steps: number): number {
  return Math.max(350, Math.min(900, 20_000 / steps));
}

export function Player({ steps, cursor: { state, selection, show } }: { steps: number; cursor: Cursor }) {
  const [isPlaying, setPlaying] = useState(false);
  useEffect(() => {
    if (!isPlaying) return undefined;
    // Whoever asks about a state wants to stay there.
    if (selection ?? state >= steps) {
      setPlaying(false);
      return undefined;
    }
    const timer = setTimeout(() => show(state + 1), pauseMs(steps));
    return () => clearTimeout(timer);
  }, [isPlaying, state, selection, steps, show]);

  function play() {
    show(state < steps ? state + 1 : 0);
    setPlaying(true);
  }
  function stopAt(wanted: number) {
    setPlaying(false);
    show(Math.max(0, Math.min(wanted, steps)));
  }
  return (
    <div class="player" role="group" aria-label="Player">
      <IconButton name="back" label="A step back" act={() => stopAt(state - 1)} />
      <IconButton
        name={isPlaying ? "pause" : "play"}
        label={isPlaying ? "Pause" : "Play"}
        act={isPlaying ? () => setPlaying(false) : play}
      />
      <IconButton name="forward" label="A step on" act={() => stopAt(state + 1)} />
      <input
        type="range"
        aria-label="Step"
        min={0}
        max={steps}
        value={state}
        style={{ "--done": `${(100 * state) / Math.max(steps, 1)}%` }}
        onInput={({ currentTarget }) => stopAt(currentTarget.valueAsNumber)}
      />
      <span class="faint" style={{ minWidth: `${2 * String(steps).length + 2}ch` }}>
        {state} / {steps}
      </span>
    </div>
  );
}
