import { expect, test } from "vitest";
import { searchTools } from "../../../app/common/tool-search.ts";
import { buildCatalogue } from "../../../app/engine/registry.ts";

const catalogue = await buildCatalogue();
const tools = catalogue.flatMap((module) => module.tools);
const found = (query) => searchTools(tools, query).map(({ id }) => id);

/** The tool that must come first, and what users type for it. */
const QUERIES = {
  "workflow.catchment": ["erosion study", "workflow erosion"],
  "workflow.forest-inventory": ["forest inventory", "timber volume"],
  "workflow.repeat-survey": ["repeat surveys", "two surveys"],
  "geo.dem-difference": ["cut and fill", "Cut Fill", "cut/fill", "DoD", "DoDs", "GCD", "volume"],
  "geo.coregister": ["co-registration", "coregister", "Nuth Kääb", "align DEMs"],
  "geo.summarise": ["dissolve", "dissolving", "summarize", "group by", "summary statistics"],
  "geo.merge": ["mosaic", "mosaics", "merge", "Mosaic To New Raster", "composite bands", "append"],
  "geo.zonal": ["zonal statistics", "zonal stats", "zonal"],
  "geo.join": ["spatial join", "join attributes by location", "VLOOKUP", "joins"],
  "geo.clip": ["extract by mask", "clip raster", "Clip raster by mask layer", "crop raster"],
  "geo.overlay": ["intersect", "intersection", "erase", "union", "clip vector"],
  "geo.calculate": ["raster calculator", "map algebra", "NDVI", "raster calc"],
  "geo.field": ["field calculator", "calculate geometry", "add column"],
  "geo.select": ["select by location", "extract by attribute", "query"],
  "geo.buffer": ["buffer", "buffers", "create a buffer"],
  "geo.grid-points": ["IDW", "interpolation", "TIN", "points to raster", "inverse distance"],
  "geo.krige": ["kriging", "ordinary kriging", "krigging"],
  "geo.terrain": ["hill shade", "hillshading", "slope", "aspect", "shaded relief"],
  "geo.contours": ["contour", "contour lines", "isobaths", "countours"],
  "geo.hydrology": ["fill sinks", "flow accumulation", "flow direction", "TWI", "HAND"],
  "geo.polygonize": ["polygonise", "raster to polygon", "raster to vector"],
  "geo.rasterize": ["rasterise", "polygon to raster", "vector to raster"],
  "geo.locate": ["extract values to points", "sample raster values"],
  "geo.reproject": ["warp", "reprojection", "project raster", "change CRS", "resample"],
  "geo.assign-crs": ["define projection", "assign projection"],
  "geo.convert": ["export", "KML", "save as shapefile"],
  "geo.outline": ["concave hull", "convex hull"],
  "river.centreline": ["centerline", "centre line", "center line", "sinuosity"],
  "river.sections": ["cross section", "cross-sections", "transects", "Manning"],
  "river.thalweg": ["thalweg", "talweg", "long profile"],
  "river.detrend": ["REM", "relative elevation model"],
  "river.budget": ["sediment budget", "budget segregation"],
  "river.grid": ["bathymetry", "ADCP"],
  "mesh.info": ["HEC-RAS", "hecras", "TELEMAC"],
  "mesh.rasterize": ["flood map", "inundation"],
  "compare.classify": ["reclassify", "Jenks"],
  "compare.kappa": ["confusion matrix"],
  "cloud.change": ["M3C2", "compare point clouds", "rockfall"],
  "cloud.align": ["ICP", "fine registration"],
  "cloud.rasterize": ["DSM", "digital surface model", "LAS to raster"],
  "cloud.thin": ["subsample", "decimate_points", "thinning"],
  "cloud.noise": ["SOR", "outliers", "classify_noise"],
  "cloud.clip": ["clip point cloud", "clip_roi"],
  "cloud.convert": ["las to laz", "LAZ"],
  "forest.canopy": ["CHM", "CHMs", "nDSM", "rasterize_canopy", "canopy height"],
  "forest.terrain": ["DTM", "make a DTM", "DEM from lidar", "bare earth model"],
  "forest.ground": ["ground classification", "classify ground", "SMRF"],
  "forest.normalize": ["normalize", "normalisation", "normalize_height", "height above ground"],
  "forest.tree-tops": ["treetops", "locate_trees", "tree detection"],
  "forest.crowns": ["segment_trees", "crown delineation"],
  "forest.grid-metrics": ["pixel_metrics", "canopy cover"],
  "erosion.run": ["RUSLE", "USLE", "soil loss", "WaTEM/SEDEM", "erosion"],
  "catchment.delineate": ["watershed", "watersheds", "catchment delineation", "pour point"],
  "catchment.erosivity": ["R factor", "R-factor"],
  "catchment.erodibility": ["K factor"],
  "riverbed.grain-size": ["D50", "grain sizes", "sieve"],
  "riverbed.pebble-count": ["Wolman"],
  "fingerprint.unmix-bayes": ["MixSIAR", "Bayesian unmixing"],
  "roughness.ruggedness": ["TPI", "TRI"],
  "sfm.georeference-gcp": ["GCPs", "ground control points"],
  "surface.texture": ["Sa", "ISO 25178"],
};

test.each(Object.entries(QUERIES).flatMap(([id, all]) => all.map((query) => [query, id])))(
  "%s finds %s first",
  (query, id) => expect(found(query)[0]).toBe(id),
);

test("every tool is found first by its id and by its title", () => {
  for (const { id, title } of tools) expect([found(id)[0], found(title)[0]]).toEqual([id, id]);
});

test("a title is found at every letter while it is typed", () => {
  for (const { id, title } of tools) {
    for (let end = 1; end < title.length; end++)
      expect(found(title.slice(0, end)), title.slice(0, end)).toContain(id);
  }
});

test.each(["viewshed", "viewshed analysis", "CSF", "Voronoi", "geocode", "?"])(
  "%s, which no tool does, finds none",
  (query) => expect(found(query)).toEqual([]),
);

test("an empty query keeps the toolbox's order", () => {
  expect(searchTools(tools, " ")).toEqual(tools);
});

test("every heading stands before a tool of its module, and the first before the first", () => {
  for (const { headings, tools } of catalogue.filter((module) => module.headings)) {
    const ids = tools.map(({ id }) => id);
    expect(ids).toEqual(expect.arrayContaining(Object.keys(headings)));
    expect(Object.keys(headings)).toContain(ids[0]);
  }
});
