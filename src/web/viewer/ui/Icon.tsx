const PATHS = {
  play: "M5 3l8 5-8 5z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  previous: "M3 3h2v10H3zM13 3v10L6 8z",
  next: "M11 3h2v10h-2zM3 3v10l7-5z",
  plus: "M7 3h2v4h4v2H9v4H7V9H3V7h4z",
  minus: "M3 7h10v2H3z",
  back: "M10 2l1.4 1.4L6.8 8l4.6 4.6L10 14 4 8z",
  logo: "M4 0h10v2h2v4h-6v4h6v4h-2v2H4v-2H2v-2H0V4h2V2h2zM6 3v2h2V3z",
};

export function Icon({ name }: { name: keyof typeof PATHS }) {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill-rule="evenodd" />
    </svg>
  );
}

export function IconButton(props: {
  name: keyof typeof PATHS;
  label: string;
  onClick: () => void;
}) {
  return (
    <button class="square" aria-label={props.label} title={props.label} onClick={props.onClick}>
      <Icon name={props.name} />
    </button>
  );
}
