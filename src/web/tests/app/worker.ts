import { open } from "spritenom";

void fetch("/pkg/bundle.pkg").then(async (response) => {
  postMessage((await open(response)).digest());
});
