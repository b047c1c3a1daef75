/**
 * Why this Node will not do, if it will not. gdal-async has binaries for some versions only.
 * @param {string} version such as `24.1.0`
 * @param {string} range `engines.node`, a list such as `^22.12.0 || ^24.0.0`
 */
export function nodeObjection(version, range) {
  const [major, minor] = version.split(".").map(Number);
  const oldest = [...range.matchAll(/\^(\d+)\.(\d+)/g)].map((match) => match.slice(1).map(Number));
  if (oldest.some((first) => major === first[0] && minor >= first[1])) return undefined;
  // Even versions are those with long-term support.
  const advised = Math.max(...oldest.map(([each]) => each).filter((each) => each % 2 === 0));
  return `Thalweg does not run on Node ${version}. Install Node ${advised} from https://nodejs.org, and try again.`;
}
