// A parallel projection with Z up, so that lengths can be read off it. Pixels are CSS's, with Y downwards.

/** Radians round Z from the front, and up from level. */
const VIEWS = { Top: [0, Math.PI / 2], Front: [0, 0], Side: [Math.PI / 2, 0], Isometric: [Math.PI / 4, Math.atan(Math.SQRT1_2)] };
/** Radians of orbit for a pixel of drag. */
const ORBIT_RATE = 0.008;

class Camera {
  width = 1;
  height = 1;
  /** The point in the middle of the view, and the pixels to a unit of length. */
  target = [0, 0, 0];
  scale = 1;

  face(yaw, pitch) {
    this.yaw = yaw;
    this.pitch = clamp(pitch, -Math.PI / 2, Math.PI / 2);
    this.right = [Math.cos(yaw), Math.sin(yaw), 0];
    this.up = [-Math.sin(yaw) * Math.sin(this.pitch), Math.cos(yaw) * Math.sin(this.pitch), Math.cos(this.pitch)];
    this.towards = cross(this.right, this.up);
  }

  /** Takes in the whole scene. */
  fit() {
    const reach = (way) => 2 * dot(way.map(Math.abs), facts.half) + 0.02 * Math.hypot(...facts.half);
    this.target = [0, 0, 0];
    this.scale = this.fitted = 0.86 * Math.min(this.width / reach(this.right), this.height / reach(this.up));
  }

  resize(width, height) {
    const growth = Math.min(width, height) / Math.min(this.width, this.height);
    Object.assign(this, { width, height, scale: this.scale * growth, fitted: this.fitted * growth });
  }

  orbit(dx, dy) {
    this.face(this.yaw - dx * ORBIT_RATE, this.pitch + dy * ORBIT_RATE);
  }

  pan(dx, dy) {
    this.target = add(add(this.target, this.right, -dx / this.scale), this.up, dy / this.scale);
  }

  /** What is at (x, y) stays there. Single precision bears no closer look than the limit. */
  zoom(factor, x, y) {
    const dx = x - this.width / 2, dy = y - this.height / 2;
    this.pan(-dx, -dy);
    this.scale = clamp(this.scale * factor, this.fitted / 20, this.fitted * 5000);
    this.pan(dx, dy);
  }

  /** A point's x is `a x + b y + c z + d`, and its y is the same with the next four. */
  matrix() {
    const row = (way, scale, middle) => [...way.map((part) => part * scale), middle - dot(way, this.target) * scale];
    return [...row(this.right, this.scale, this.width / 2), ...row(this.up, -this.scale, this.height / 2)];
  }

  project(point) {
    const offset = add(point, this.target, -1);
    return [this.width / 2 + dot(offset, this.right) * this.scale, this.height / 2 - dot(offset, this.up) * this.scale];
  }

  sees([x, y], margin = 0) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }
}
