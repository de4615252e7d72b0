// The cutter, as its profile turned about its axis. It is convex, so the facets that face the reader hide all the others.

const FACETS = 48;

function drawCutter(context, camera, { tip, axis }, shape, colour) {
  if (!shape) return drawBareAxis(context, camera, tip, axis, colour);
  const [first, second] = across(axis), { profile } = shape;
  const spoke = (n) => add(first.map((part) => part * Math.cos(2 * Math.PI * n / FACETS)), second, Math.sin(2 * Math.PI * n / FACETS));
  const spokes = Array.from({ length: FACETS + 1 }, (_, n) => spoke(n));
  const rings = profile.map(([radius, height]) => spokes.map((way) => camera.project(add(add(tip, axis, height), way, radius))));
  const light = normalized(add(add(camera.towards, camera.right, -0.6), camera.up, 0.35));
  const steel = channels(colour, false).map((channel) => 0.3 * channel + 0.7 * 205);
  // Painted solid on a canvas of its own and then laid over the path, it shows no seams.
  const solid = freshContext(drawCutter.canvas ??= document.createElement("canvas"), camera);
  solid.lineWidth = 0.8;
  for (let n = 0; n < FACETS; n++) {
    const outwards = spoke(n + 0.5);
    for (let band = 1; band < profile.length; band++) {
      const [wider, higher] = [0, 1].map((part) => profile[band][part] - profile[band - 1][part]);
      const normal = normalized(add(outwards.map((part) => part * higher), axis, -wider));
      if (dot(normal, camera.towards) <= 1e-6) continue;
      const lit = Math.max(dot(normal, light), 0);
      solid.fillStyle = solid.strokeStyle = `rgb(${steel.map((channel) => Math.round(channel * (0.5 + 0.6 * lit) + 45 * lit ** 24))})`;
      solid.beginPath();
      for (const corner of [rings[band - 1][n], rings[band - 1][n + 1], rings[band][n + 1], rings[band][n]]) solid.lineTo(...corner);
      solid.closePath();
      solid.fill();
      solid.stroke();
    }
  }
  context.globalAlpha = 0.78;
  context.drawImage(solid.canvas, 0, 0, camera.width, camera.height);
  context.globalAlpha = 1;
  drawDot(context, camera.project(tip), 2.5, INK);
}

/** For a tool whose shape the path does not give. */
function drawBareAxis(context, camera, tip, axis, colour) {
  strokeLines(context, [[camera.project(tip), camera.project(add(tip, axis, 60 / camera.scale))]], INK, 3);
  drawDot(context, camera.project(tip), 5.5, INK);
  drawDot(context, camera.project(tip), 4, colour);
}
