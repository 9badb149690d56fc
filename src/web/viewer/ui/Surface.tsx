import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useShortcuts, useSize, type Size } from "./hooks";
import { IconButton } from "./Icon";

const ZOOM_STEP = Math.SQRT2;
const KEY_DRAG = 20;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  label: string;
  /** `pixel` is how many of the canvas's pixels make one of the page's. */
  paint: (context: CanvasRenderingContext2D, pixel: number) => void;
  onSize?: (size: Size) => void;
  onDrag: (right: number, down: number) => void;
  onZoom: (factor: number) => void;
  onReset: () => void;
  zoom: number;
  children?: ComponentChildren;
}

/** A canvas that fills its place, and is dragged and zoomed by mouse, touch or keys. */
export function Surface(props: Props) {
  const { paint, onSize, onDrag, onZoom, onReset } = props;
  const [frame, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = useSize(frame);
  const pointers = useRef(new Map<number, { x: number; y: number }>());

  useLayoutEffect(() => onSize?.(size), [onSize, size]);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const [width, height] = [
      Math.round(size.width * devicePixelRatio),
      Math.round(size.height * devicePixelRatio),
    ];
    if (context.canvas.width !== width || context.canvas.height !== height)
      Object.assign(context.canvas, { width, height });
    context.clearRect(0, 0, width, height);
    paint(context, devicePixelRatio);
  });

  useShortcuts((key) => {
    const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[key];
    if (factor) onZoom(factor);
    if (key === "0") onReset();
    return Boolean(factor) || key === "0";
  });

  const onPointerMove = ({ pointerId, clientX: x, clientY: y }: PointerEvent) => {
    const last = pointers.current.get(pointerId);
    if (!last) return;
    const other = [...pointers.current.values()].find((pointer) => pointer !== last);
    const spread = (from: typeof last) =>
      Math.max(1, Math.hypot(from.x - (other?.x ?? 0), from.y - (other?.y ?? 0)));
    if (other) onZoom(spread({ x, y }) / spread(last));
    else onDrag(x - last.x, y - last.y);
    pointers.current.set(pointerId, { x, y });
  };

  return (
    <div ref={frame} class="surface backdrop">
      <canvas
        ref={canvas}
        role="img"
        tabIndex={0}
        aria-label={props.label}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          pointers.current.set(event.pointerId, { x: event.clientX, y: event.clientY });
        }}
        onPointerMove={onPointerMove}
        onLostPointerCapture={(event) => pointers.current.delete(event.pointerId)}
        onWheel={(event) => {
          event.preventDefault();
          onZoom(
            ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / (event.deltaMode ? 3 : 100))),
          );
        }}
        onKeyDown={(event) => {
          const arrow = ARROWS[event.key];
          if (!arrow) return;
          onDrag(arrow[0] * KEY_DRAG, arrow[1] * KEY_DRAG);
          event.preventDefault();
        }}
      />
      {props.children}
      <div class="zoom">
        <IconButton name="minus" label="Zoom out" onClick={() => onZoom(1 / ZOOM_STEP)} />
        <button title="Fit to the view" onClick={onReset}>
          {Math.round(100 * props.zoom)}%
        </button>
        <IconButton name="plus" label="Zoom in" onClick={() => onZoom(ZOOM_STEP)} />
      </div>
    </div>
  );
}
