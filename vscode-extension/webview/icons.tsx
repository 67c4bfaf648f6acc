// The few icons of the page, in the colour of the text around them.

const PATHS = {
  play: "M4 2.5v11l9.5-5.5z",
  pause: "M3.5 2.5h3v11h-3zM9.5 2.5h3v11h-3z",
  back: "M3 3h2v10H3zM13 3v10L5.5 8z",
  forward: "M11 3h2v10h-2zM3 3v10l7.5-5z",
  close: "M4 3 3 4l4 4-4 4 1 1 4-4 4 4 1-1-4-4 4-4-1-1-4 4z",
  warning: "M8 1 .5 14.5h15zM7.2 6h1.6v4.5H7.2zM7.2 11.5h1.6V13H7.2z",
};

export function Icon({ name, label }: { name: keyof typeof PATHS; label: string }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" role="img" aria-label={label}>
      <path d={PATHS[name]} fill="currentColor" fill-rule="evenodd" />
    </svg>
  );
}

export function IconButton({ name, label, act }: { name: keyof typeof PATHS; label: string; act: () => void }) {
  return (
    <button class={`plain ${name}`} title={label} onClick={act}>
      <Icon name={name} label={label} />
    </button>
  );
}
