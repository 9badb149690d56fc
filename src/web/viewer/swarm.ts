// Draws particles, seen from any side.

import type { Swarm } from "./model";

/** A particle is x, y, z, its size, and its colour as 0xRRGGBB. */
export const PARTICLE_LENGTH = 5;
const FLOOR_LINES = 4;

/** In degrees. */
export interface Camera {
  yaw: number;
  pitch: number;
  zoom: number;
}

export const FIRST_CAMERA: Camera = { yaw: 30, pitch: 25, zoom: 1 };

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

function projector({ width, height }: Context["canvas"], swarm: Swarm, camera: Camera) {
  const [yaw, pitch] = [(camera.yaw * Math.PI) / 180, (camera.pitch * Math.PI) / 180];
  const [yawSin, yawCos, pitchSin, pitchCos] = [
    Math.sin(yaw),
    Math.cos(yaw),
    Math.sin(pitch),
    Math.cos(pitch),
  ];
  const scale = (camera.zoom * 0.47 * Math.min(width, height)) / swarm.radius;
  const [centerX = 0, centerY = 0, centerZ = 0] = swarm.center;
  const project = (x: number, y: number, z: number) => {
    const right = (x - centerX) * yawCos - (z - centerZ) * yawSin;
    const forth = (x - centerX) * yawSin + (z - centerZ) * yawCos;
    return {
      x: width / 2 + right * scale,
      y: height / 2 + (forth * pitchSin - (y - centerY) * pitchCos) * scale,
      nearness: forth * pitchCos + (y - centerY) * pitchSin,
    };
  };
  return { project, scale };
}

/** A floor under the particles, and the three axes from its middle. */
export function paintGuides(context: Context, swarm: Swarm, camera: Camera, pixel: number): void {
  const { project } = projector(context.canvas, swarm, camera);
  const [[x = 0, , z = 0], y, reach] = [swarm.center, swarm.floor, swarm.radius * 0.7];
  const line = (color: string, from: { x: number; y: number }, to: { x: number; y: number }) => {
    context.strokeStyle = color;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.stroke();
  };
  context.lineWidth = pixel;
  for (let step = -FLOOR_LINES; step <= FLOOR_LINES; step++) {
    const along = (reach * step) / FLOOR_LINES;
    line("#8890a055", project(x + along, y, z - reach), project(x + along, y, z + reach));
    line("#8890a055", project(x - reach, y, z + along), project(x + reach, y, z + along));
  }
  context.font = `${12 * pixel}px system-ui, sans-serif`;
  const axes = [
    ["x", "#f2635f", project(x + reach, y, z)],
    ["y", "#3fb96f", project(x, y + reach, z)],
    ["z", "#4d9bff", project(x, y, z + reach)],
  ] as const;
  for (const [name, color, end] of axes) {
    line(color, project(x, y, z), end);
    context.fillStyle = color;
    context.fillText(name, end.x + 5 * pixel, end.y + 4 * pixel);
  }
}

export function paintParticles(
  context: Context,
  particles: Float32Array,
  swarm: Swarm,
  camera: Camera,
  pixel: number,
): void {
  const { project, scale } = projector(context.canvas, swarm, camera);
  const discs = [];
  for (let at = 0; at < particles.length; at += PARTICLE_LENGTH) {
    const [x = 0, y = 0, z = 0, size = 0, color = 0] = particles.subarray(at, at + PARTICLE_LENGTH);
    discs.push({
      place: project(x, y, z),
      radius: Math.max((size / 2) * scale, 1.5 * pixel),
      color,
    });
  }
  for (const { place, radius, color } of discs.sort(
    (a, b) => a.place.nearness - b.place.nearness,
  )) {
    context.fillStyle = `#${color.toString(16).padStart(6, "0")}`;
    context.beginPath();
    context.arc(place.x, place.y, radius, 0, 2 * Math.PI);
    context.fill();
  }
}
