/** The length of an offset, stretched across the direction of the longest range. */
export function anisotropicDistance({ angle = 0, ratio = 1 }) {
  const [sine, cosine] = [Math.sin, Math.cos].map((of) => of((angle * Math.PI) / 180));
  return (dx, dy) => Math.hypot(dx * sine + dy * cosine, (dx * cosine - dy * sine) / ratio);
}
