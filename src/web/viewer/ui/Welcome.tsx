import { useEffect, useRef } from "preact/hooks";
import { sampleFile, SAMPLES } from "./samples";
import { service } from "./service";

const POSTER_SIDE = 100;

function Poster({ sample }: { sample: (typeof SAMPLES)[number] }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    void sampleFile(sample)
      .then(service.poster)
      .then((bitmap) => {
        const target = canvas.current;
        if (!bitmap || !target) return;
        const fit = POSTER_SIDE / Math.max(bitmap.width, bitmap.height);
        [target.width, target.height] = [bitmap.width, bitmap.height];
        target.style.width = `${bitmap.width * (fit < 1 ? fit : Math.floor(fit))}px`;
        target.getContext("2d")?.drawImage(bitmap, 0, 0);
      });
  }, [sample]);
  return (
    <span class="poster">
      <canvas ref={canvas} width={1} height={1} />
    </span>
  );
}

export function Welcome(props: { onBrowse: () => void; onSample: (path: string) => void }) {
  return (
    <main class="welcome">
      <div>
        <section class="invitation">
          <h1>See inside sprite files</h1>
          <p>
            Drop a file, several, a folder or a ZIP anywhere on this page. Everything is read here
            in your browser, and nothing is sent anywhere.
          </p>
          <button class="primary" onClick={props.onBrowse}>
            Choose files
          </button>
          <p class="formats">
            MUGEN characters and SFF · Miu2D MSF, ASF and MPC · QQ Games MIF and PKG · mpbin ·
            h5animate and .animate
          </p>
        </section>
        <h2>Or try one of ours</h2>
        <div class="samples">
          {SAMPLES.map((sample) => (
            <button key={sample.path} onClick={() => props.onSample(sample.path)}>
              <Poster sample={sample} />
              <strong>{sample.path}</strong>
              <small>{sample.about}</small>
            </button>
          ))}
        </div>
      </div>
    </main>
  );
}
