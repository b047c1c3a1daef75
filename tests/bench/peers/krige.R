# Rscript krige.R POINTS.csv TASK CELL_SIZE MAX_POINTS
# TASK is "map", "variogram" or "validation". The model is that of workloads/kriging.ts.
args <- commandArgs(trailingOnly = TRUE)
points <- read.csv(args[1])
size <- as.numeric(args[3])
nearest <- if (args[4] == "0") Inf else as.numeric(args[4])
model <- gstat::vgm(psill = 1, "Sph", range = 300, nugget = 0.1)

if (args[2] == "map") {
  centres <- seq(size / 2, 1000, by = size)
  cells <- expand.grid(x = centres, y = rev(centres))
  kriged <- gstat::krige(z ~ 1, ~ x + y, points, cells, model, nmax = nearest, debug.level = 0)
  writeBin(c(kriged$var1.pred, sqrt(kriged$var1.var)), "gstat.bin", size = 4)
} else if (args[2] == "variogram") {
  write.csv(gstat::variogram(z ~ 1, ~ x + y, points), "gstat.csv")
} else {
  write.csv(gstat::krige.cv(z ~ 1, ~ x + y, points, model, verbose = FALSE), "gstat.csv")
}
