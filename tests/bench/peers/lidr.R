# Does one job with lidR on all cores, reading no more than the job needs, and prints the seconds
# from reading to writing. Arguments: the job, the cloud, and the cell size if it makes a raster.
args <- commandArgs(trailingOnly = TRUE)
suppressMessages({
  library(lidR)
  library(terra)
})
options(lidR.progress = FALSE)
set_lidr_threads(0)
cloud <- args[2]
size <- as.numeric(args[3])

save_raster <- function(raster) {
  writeRaster(raster, "lidr.tif", overwrite = TRUE, gdal = c("COMPRESS=DEFLATE", "ZLEVEL=1"))
}
heights <- function(select) normalize_height(readLAS(cloud, select), tin())

jobs <- list(
  highest = function() save_raster(rasterize_canopy(readLAS(cloud, "xyz"), size, p2r())),
  terrain = function() {
    ground <- readLAS(cloud, "xyzc", "-keep_class 2 9")
    save_raster(rasterize_terrain(ground, size, tin(), shape = "bbox"))
  },
  normalise = function() {
    writeLAS(add_lasattribute(heights("*"), name = "Zref", desc = "Elevation"), "lidr.laz")
  },
  canopy = function() save_raster(rasterize_canopy(heights("xyzc"), size, p2r())),
  metrics = function() save_raster(pixel_metrics(heights("xyzcir"), .stdmetrics_z, size))
)
seconds <- system.time(jobs[[args[1]]]())[["elapsed"]]
cat("\n", seconds, "\n", sep = "")
