// Prints how many whole poses a second three.js's AnimationMixer computes, over all clips of a GLB.
import fs from "node:fs";
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

globalThis.self ??= globalThis;
const bytes = fs.readFileSync(process.argv[2]);
const loader = new GLTFLoader().register(() => ({ name: "blank", loadTexture: async () => new THREE.Texture() }));
const gltf = await loader.parseAsync(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length), "");
const mixer = new THREE.AnimationMixer(gltf.scene);
const actions = gltf.animations.map((clip) => mixer.clipAction(clip));
const steps = Number(process.argv[3]);

let best = 0;
for (const start = performance.now(); performance.now() - start < 2000; ) {
  let spent = 0;
  for (const action of actions) {
    action.play();
    const step = action.getClip().duration / steps;
    const before = performance.now();
    for (let i = 0; i < steps; i++) mixer.update(step);
    spent += performance.now() - before;
    action.stop();
  }
  best = Math.max(best, (1000 * steps * actions.length) / spent);
}
console.log(best);
