// Runs `bare` and `example` as WebAssembly, which is the code for processors without vectors.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { memory, _start: exp } = instance.exports;
const address = memory.grow(1) * 65536;
const entries = new Float32Array(memory.buffer, address, 9);

function check(a, exact) {
  entries.set(a);
  assert.ok(exp(address, address + 64));
  const error = Math.hypot(...exact.map((value, k) => entries[k] - value)) / Math.hypot(...exact);
  assert.ok(error <= 8 * 2 ** -24 * (1 + Math.hypot(...a)), `${a}: ${error}`);
}

for (const t of [2 ** -20, 0.125, 1, 5, 64]) {
  const [cos, sin, decay] = [Math.cos(t), Math.sin(t), Math.exp(-t)];
  check([0, -t, 0, t, 0, 0, 0, 0, -t], [cos, -sin, 0, sin, cos, 0, 0, 0, decay]);
  check([-t, t, 0, 0, 0, 0, 0, 0, 0], [decay, 1 - decay, 0, 0, 1, 0, 0, 0, 1]);
  const [stay, leave] = [(1 + 2 * decay ** 3) / 3, (1 - decay ** 3) / 3];
  check([-2 * t, t, t, t, -2 * t, t, t, t, -2 * t], [stay, leave, leave, leave, stay, leave, leave, leave, stay]);
}
entries[4] = NaN;
assert.ok(!exp(address, address + 64));

const example = await WebAssembly.instantiate(readFileSync(process.argv[3]), { process });
example.instance.exports._start();
assert.fail("the example did not exit");
