export const PAGE_STYLE = `
  body { max-width: 860px; margin: 40px auto; padding: 0 20px; color: #1f272c; font: 15px/1.5 system-ui, "Liberation Sans", sans-serif; overflow-wrap: break-word }
  a { color: #0f6b78 }
  h2 { margin-top: 44px; padding-top: 16px; border-top: 1px solid #d9dfe2 }
  h3 { margin-bottom: 6px; font-size: 15px }
  table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
  th, td { padding: 3px 12px 3px 0; border-top: 1px solid #e6eaec; text-align: left; vertical-align: top }
  th[scope="row"], caption, figcaption, .small { color: #5c676f; font-size: 13px; font-weight: 400; text-align: left }
  figure { margin: 20px 0; break-inside: avoid }
  figure img, .chart svg, .map svg { max-width: 100%; height: auto }
  .headlines { display: flex; flex-wrap: wrap; gap: 0 36px; color: #5c676f }
  .headlines b { display: block; color: #0f6b78; font-size: 26px }
  .columns { display: grid; grid-template-columns: 1fr 1fr; gap: 28px }
  .wide { margin: 20px 0; overflow-x: auto }
  .warning { padding: 4px 12px; border-left: 3px solid #c98a1b; background: #fdf6e8 }
`;
