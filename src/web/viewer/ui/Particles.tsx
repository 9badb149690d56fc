import { useCallback, useMemo, useState } from "preact/hooks";
import type { Swarm } from "../model";
import { FIRST_CAMERA, paintGuides, paintParticles, PARTICLE_LENGTH } from "../swarm";
import { counted } from "../words";
import { clamp, useAnswer } from "./hooks";
import { useLook } from "./Look";
import type { Shown } from "./service";
import { Surface } from "./Surface";
import { Transport, usePlayback } from "./Transport";

const DEGREES_A_PIXEL = 0.5;

export function Particles({ shown: { document }, swarm }: { shown: Shown; swarm: Swarm }) {
  const [look] = useLook();
  const [camera, setCamera] = useState(FIRST_CAMERA);
  const playback = usePlayback(
    useMemo(
      () => ({
        id: 0,
        count: swarm.lastTick - swarm.firstTick + 1,
        loopStart: 0,
        delayOf: () => 1000 / swarm.fps,
      }),
      [swarm],
    ),
  );
  const tick = swarm.firstTick + playback.position;
  const particles = useAnswer(useCallback(() => document.particles(tick), [document, tick]));

  const paint = (context: CanvasRenderingContext2D, pixel: number) => {
    if (look.showsAxis) paintGuides(context, swarm, camera, pixel);
    if (particles) paintParticles(context, particles, swarm, camera, pixel);
  };
  const turn = (right: number, down: number) =>
    setCamera((it) => ({
      ...it,
      yaw: it.yaw - right * DEGREES_A_PIXEL,
      pitch: clamp(it.pitch + down * DEGREES_A_PIXEL, -90, 90),
    }));
  const alive = counted((particles?.length ?? 0) / PARTICLE_LENGTH, "particle");
  return (
    <div class="column particles">
      <Surface
        label="The particles. The arrow keys turn them."
        paint={paint}
        zoom={camera.zoom}
        onDrag={turn}
        onZoom={(factor) =>
          setCamera((it) => ({ ...it, zoom: clamp(it.zoom * factor, 1 / 8, 256) }))
        }
        onReset={() => setCamera(FIRST_CAMERA)}
      >
        <p class="hint">Drag to turn</p>
      </Surface>
      <Transport
        playback={playback}
        caption={`Tick ${tick} · ${(tick / swarm.fps).toFixed(2)} s · ${alive}`}
      />
    </div>
  );
}
